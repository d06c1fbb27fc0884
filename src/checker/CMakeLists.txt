blockshop_module(checker
  SOURCES gaps.cpp instant.cpp job_rules.cpp place_rules.cpp replanning.cpp stays.cpp turns.cpp verify.cpp
  USES blockshop_model)
