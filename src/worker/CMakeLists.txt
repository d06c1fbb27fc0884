# It calls src/gpu/devices.hpp, whose implementation the final program chooses.
blockshop_module(worker
  SOURCES crew.cpp hand.cpp kits.cpp station.cpp worker.cpp
  USES blockshop_beam blockshop_net blockshop_search)
