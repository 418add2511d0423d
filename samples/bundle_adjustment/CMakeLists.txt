# cmake -S . -B build -DCMAKE_PREFIX_PATH=<where fluxc is installed or built>
# cmake --build build && build/bundle_adjustment
cmake_minimum_required(VERSION 3.20)
project(bundle_adjustment CXX)

find_package(Fluxion REQUIRED)
find_package(Ceres REQUIRED)

add_executable(bundle_adjustment main.cpp)
target_link_libraries(bundle_adjustment PRIVATE Ceres::ceres)
fluxion_add_header(bundle_adjustment camera.flx)
