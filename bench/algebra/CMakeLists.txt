# speed.py runs these.
add_executable(speed_fluxc speed_fluxc.cpp)
fluxc_set_options(speed_fluxc)
target_link_libraries(speed_fluxc PRIVATE fluxc_algebra)

find_library(GINAC_LIBRARY ginac)
find_library(CLN_LIBRARY cln)
if(GINAC_LIBRARY AND CLN_LIBRARY)
  add_executable(speed_ginac speed_ginac.cpp)
  fluxc_set_options(speed_ginac)
  target_link_libraries(speed_ginac PRIVATE ${GINAC_LIBRARY} ${CLN_LIBRARY})
endif()
