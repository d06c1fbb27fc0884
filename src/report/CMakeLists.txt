foreach(asset IN ITEMS chart.css page.css page.html page.js)
  file(READ assets/${asset} ${asset})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS assets/${asset})
endforeach()
configure_file(assets.cpp.in assets.cpp @ONLY)

blockshop_module(report
  SOURCES
    analysis.cpp bars.cpp chart.cpp gantt.cpp layout.cpp text.cpp ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp
  USES blockshop_model)
