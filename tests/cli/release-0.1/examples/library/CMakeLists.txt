cmake_minimum_required(VERSION 3.16)
project(Places LANGUAGES CXX)

find_package(Asterism 0.1 REQUIRED)

add_executable(places places.cpp)
target_link_libraries(places PRIVATE Asterism::asterism)
