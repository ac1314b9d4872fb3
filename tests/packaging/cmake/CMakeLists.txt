cmake_minimum_required(VERSION 3.13)
project(host C)

find_package(PkgConfig REQUIRED)
pkg_check_modules(sapphire REQUIRED IMPORTED_TARGET sapphire>=1.0)

add_executable(quickstart quickstart.c)
target_link_libraries(quickstart PRIVATE PkgConfig::sapphire m)
