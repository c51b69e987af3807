#include <gtest/gtest.h>

#include "sotto/runtime.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const sotto::Runtime runtime;
  return RUN_ALL_TESTS();
}
