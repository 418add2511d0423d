# The Ceres sample and the kernel benchmark build their own programs. Compiling their sources here too puts them
# under the warnings and the linter.
find_path(CERES_INCLUDE_DIR ceres/jet.h)
find_path(EIGEN_INCLUDE_DIR Eigen/Core PATH_SUFFIXES eigen3)
if(CERES_INCLUDE_DIR AND EIGEN_INCLUDE_DIR)
  add_library(kernel_hosts OBJECT bench/kernels/jet_reprojection.cpp bench/kernels/timer.cpp
                                  samples/bundle_adjustment/main.cpp)
  fluxc_set_options(kernel_hosts)
  target_compile_options(kernel_hosts PRIVATE -O0)
  target_include_directories(kernel_hosts SYSTEM PRIVATE ${CERES_INCLUDE_DIR} ${EIGEN_INCLUDE_DIR})
  fluxion_add_header(kernel_hosts samples/bundle_adjustment/camera.flx)
endif()
