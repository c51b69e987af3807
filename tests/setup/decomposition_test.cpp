#include "setup/decomposition.hpp"

#include "case/support.hpp"

namespace sotto {
namespace {

using Blocks = std::array<int, 3>;

TEST(Decomposition, KeepsBlocksCompactAndRowsLong) {
  EXPECT_EQ(decompose({64, 64, 64}, 1, {}), (Blocks{1, 1, 1}));
  EXPECT_EQ(decompose({64, 64, 64}, 2, {}), (Blocks{1, 1, 2}));
  EXPECT_EQ(decompose({64, 64, 1}, 7, {}), (Blocks{1, 7, 1}));
  EXPECT_EQ(decompose({64, 64, 1}, 16, {}), (Blocks{4, 4, 1}));
  EXPECT_EQ(decompose({1024, 8, 8}, 4, {}), (Blocks{4, 1, 1}));
}

TEST(Decomposition, KeepsWhatIsAskedFor) {
  EXPECT_EQ(decompose({64, 64, 64}, 6, {3, 0, 1}), (Blocks{3, 2, 1}));
}

TEST(Decomposition, RefusesWhatCannotBeDone) {
  EXPECT_TRUE(refused([] { decompose({64, 64, 64}, 6, {4, 0, 0}); }, "does not make 6 blocks"));
  EXPECT_TRUE(refused([] { decompose({5, 5, 1}, 3, {}); }, "cannot be split among 3 ranks"));
  EXPECT_TRUE(refused([] { decompose({64, 64, 1}, 2, {0, 0, 2}); }, "cannot be split that way"));
}

}  // namespace
}  // namespace sotto
