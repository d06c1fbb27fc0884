blockshop_module(checker
  SOURCES
    gaps.cpp instant.cpp job_rules.cpp replanning.cpp resource_rules.cpp stays.cpp turns.cpp value.cpp verify.cpp
  USES blockshop_model)
