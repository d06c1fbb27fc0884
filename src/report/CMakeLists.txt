foreach(asset IN ITEMS chart.css page.css page.html page.js print.js)
  file(READ assets/${asset} ${asset})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS assets/${asset})
endforeach()
configure_file(assets.cpp.in assets.cpp @ONLY)

blockshop_module(report
  SOURCES
    critical_path.cpp gantt.cpp shown_plan.cpp tables.cpp text.cpp time_text.cpp
    ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp

    chart/axis.cpp chart/bars.cpp chart/chart.cpp chart/heading.cpp chart/layout.cpp chart/rows.cpp
    chart/ticks.cpp
  USES blockshop_analysis)
