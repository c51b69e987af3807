#include "io/checkpoint.hpp"

#include <hdf5.h>
#include <hdf5_hl.h>

#include <cmath>

#include "io/checksum.hpp"
#include "io/scratch.hpp"
#include "sotto/error.hpp"

namespace sotto::test {
namespace {

using testing::ElementsAre;

const Block whole_field{{4, 3, 2}, {0, 0, 0}, {4, 3, 2}};

Array counting(const Block& block) {
  Array array(block);
  for (int k = 0; k < block.count[2]; ++k) {
    for (int j = 0; j < block.count[1]; ++j) {
      for (int i = 0; i < block.count[0]; ++i) {
        array(i, j, k) =
            block.begin[0] + i + 10 * (block.begin[1] + j) + 100 * (block.begin[2] + k);
      }
    }
  }
  return array;
}

std::uint64_t checksum(const Array& array, const std::string& name = "u") {
  return checksum_of_values(name, Slab::of(array.block), array.values);
}

TEST(Checksum, IsTheSameHoweverAFieldIsSplit) {
  const Shape whole = whole_field.whole;
  EXPECT_EQ(checksum(counting(whole_field)), checksum(counting({whole, {0, 0, 0}, {1, 3, 2}})) +
                                                 checksum(counting({whole, {1, 0, 0}, {3, 1, 2}})) +
                                                 checksum(counting({whole, {1, 1, 0}, {3, 2, 1}})) +
                                                 checksum(counting({whole, {1, 1, 1}, {3, 2, 1}})));
}

TEST(Checksum, NoticesASwapASignOfZeroAndAnotherName) {
  const Array original = counting(whole_field);
  Array swapped = original;
  std::swap(swapped(1, 0, 0), swapped(2, 2, 1));
  Array negated = original;
  negated(0, 0, 0) = -0.0;
  EXPECT_NE(checksum(swapped), checksum(original));
  EXPECT_NE(checksum(negated), checksum(original));
  EXPECT_NE(checksum(original, "v"), checksum(original));
}

class Checkpoint : public Scratch {
 protected:
  [[nodiscard]] std::filesystem::path path() const { return root / "checkpoint.h5"; }

  void write(double time) const {
    CheckpointWriter writer(path(), "title = \"渦 <&>\"\n", 7, time);
    writer.write_array("guess/u_x", counting(whole_field));
    writer.write_numbers("numbers", {0.1, -0.0, 5e-324});
    writer.write_numbers("none", {});
    writer.commit(root / "previous.h5");
  }
};

TEST_F(Checkpoint, GivesBackWhatItTookInAnyBlock) {
  write(0.5);
  CheckpointReader reader(path());
  EXPECT_EQ(reader.case_text(), "title = \"渦 <&>\"\n");
  const Block part{whole_field.whole, {1, 1, 0}, {2, 2, 2}};
  EXPECT_EQ(reader.read_array("guess/u_x", part)->values, counting(part).values);
  EXPECT_THAT(*reader.read_numbers("numbers"), ElementsAre(0.1, 0, 5e-324));
  EXPECT_TRUE(std::signbit(reader.read_numbers("numbers")->at(1)));
  EXPECT_THAT(*reader.read_numbers("none"), ElementsAre());
  EXPECT_FALSE(reader.read_numbers("no/such/name"));
  EXPECT_FALSE(reader.read_array("guess/u_y", part));
  EXPECT_THAT([&] { reader.read_array("guess/u_x", Block()); }, refuses<Error>("[2, 3, 4]"));
}

TEST_F(Checkpoint, StoresSinglePrecisionInHalfTheRoom) {
  Array array(Block{{1000, 1, 1}, {0, 0, 0}, {1000, 1, 1}});
  array.values.assign(1000, 0.1F);
  const auto size_of_file = [&] {
    CheckpointWriter writer(path(), "", 0, 0);
    writer.write_array("rate", array);
    writer.commit({});
    return std::filesystem::file_size(path());
  };
  const auto with_doubles = size_of_file();
  array.single_precision = true;
  EXPECT_EQ(size_of_file(), with_doubles - 1000 * sizeof(float));
  EXPECT_EQ(CheckpointReader(path()).read_array("rate", array.block).value().values, array.values);
}

TEST_F(Checkpoint, KeepsTheOneBeforeAndLeavesNoTraceUntilCommitted) {
  for (const double time : {1, 2, 3}) write(time);
  CheckpointWriter(path(), "", 8, 4).write_numbers("numbers", {1});
  EXPECT_EQ(CheckpointReader(path()).time(), 3);
  EXPECT_EQ(CheckpointReader(root / "previous.h5").time(), 2);
  EXPECT_THAT(names_in("."), ElementsAre("checkpoint.h5", "previous.h5"));
}

TEST_F(Checkpoint, AFlippedBitAnywhereIsDetectedOrHarmless) {
  write(0.5);
  const std::string sound = read_text_file(path());
  int detected = 0;
  for (std::size_t byte = 0; byte < sound.size(); byte += 5) {
    std::string damaged = sound;
    damaged[byte] = static_cast<char>(damaged[byte] ^ (1 << (byte % 8)));
    const std::string name = std::to_string(byte) + ".h5";
    put(name, damaged);
    try {
      CheckpointReader reader(root / name);
      ASSERT_EQ(reader.time(), 0.5) << "byte " << byte;
      ASSERT_EQ(reader.case_text(), "title = \"渦 <&>\"\n") << "byte " << byte;
      ASSERT_EQ(reader.read_array("guess/u_x", whole_field).value().values,
                counting(whole_field).values);
      ASSERT_THAT(reader.read_numbers("numbers").value(), ElementsAre(0.1, 0, 5e-324));
      ASSERT_TRUE(reader.read_numbers("none"));
    } catch (const Error&) {
      ++detected;
    }
  }
  EXPECT_GT(detected, 100);
}

TEST_F(Checkpoint, OfALaterFormatIsRefusedAsSuch) {
  write(0.5);
  const hid_t file = H5Fopen(path().c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
  const int later = 99;
  ASSERT_GE(H5LTset_attribute_int(file, "/", "format_version", &later, 1), 0);
  H5Fclose(file);
  EXPECT_THAT([&] { CheckpointReader{path()}; }, refuses<InputError>("format 99"));
}

}  // namespace
}  // namespace sotto::test
