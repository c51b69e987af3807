#include "io/initial_file.hpp"

#include <hdf5.h>
#include <hdf5_hl.h>

#include <cmath>
#include <numeric>

#include "io/hdf5.hpp"
#include "io/scratch.hpp"
#include "sotto/error.hpp"

namespace sotto::test {
namespace {

using testing::ElementsAre;

/// For a grid of 3 x 2 cells.
class InitialFileTest : public Scratch {
 protected:
  void SetUp() override {
    Scratch::SetUp();
    problem.grid[0].cells = 3;
    problem.grid[1].cells = 2;
    problem.initial.file = path = root / "state.h5";
  }

  /// Makes the file anew, with one compressed dataset that counts from 0.
  void write_counting(const char* name, const std::vector<hsize_t>& shape, hid_t type) const {
    std::vector<double> values(100);
    std::iota(values.begin(), values.end(), 0);
    const hid_t file = H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t space = H5Screate_simple(shape.size(), shape.data(), nullptr);
    const hid_t layout = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_chunk(layout, shape.size(), shape.data());
    H5Pset_shuffle(layout);
    H5Pset_deflate(layout, 4);
    const hid_t dataset = H5Dcreate2(file, name, type, space, H5P_DEFAULT, layout, H5P_DEFAULT);
    EXPECT_GE(H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()),
              0);
    for (const hid_t id : {dataset, layout, space, file}) H5Idec_ref(id);
  }

  [[nodiscard]] std::vector<double> read(const char* name, const Shape& whole) const {
    return open_initial_file(problem)->read_array(name, {whole, {0, 0, 0}, whole}).value().values;
  }

  void expect_refused(const char* name, const Shape& whole, const std::string& words) const {
    EXPECT_THAT([&] { return read(name, whole); }, refuses<InputError>(words));
  }

  Case problem;
  std::filesystem::path path;
};

TEST_F(InitialFileTest, TakesAnyNumericTypeCompressed) {
  for (const hid_t type : {H5T_IEEE_F64LE, H5T_IEEE_F64BE, H5T_IEEE_F32BE, H5T_STD_I16LE}) {
    write_counting("density", {1, 2, 3}, type);
    EXPECT_THAT(read("density", {3, 2, 1}), ElementsAre(0, 1, 2, 3, 4, 5));
  }
  EXPECT_FALSE(open_initial_file(problem)->read_array("pressure", Block()));
}

TEST_F(InitialFileTest, ReadsABlockWhoseEndsDifferOnlyBetweenWalls) {
  write_counting("u_x", {2, 4}, H5T_IEEE_F32LE);
  expect_refused("u_x", {4, 2, 1}, "has 0 on a first face and 3 on the last");
  problem.boundary[0] = std::array<Case::Wall, 2>{};
  const Block part{{4, 2, 1}, {1, 1, 0}, {2, 1, 1}};
  EXPECT_THAT(open_initial_file(problem)->read_array("u_x", part)->values, ElementsAre(5, 6));
}

TEST_F(InitialFileTest, OneValueServesBothFacesOfAOneCellDirection) {
  for (const auto& shape : {std::vector<hsize_t>{2, 3}, {1, 2, 3}}) {
    write_counting("B_z", shape, H5T_IEEE_F64LE);
    EXPECT_THAT(read("B_z", {3, 2, 2}), ElementsAre(0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5));
  }
}

TEST_F(InitialFileTest, RefusesAWrongShape) {
  write_counting("u_x", {2, 3}, H5T_IEEE_F64LE);
  expect_refused("u_x", {4, 2, 1}, "'u_x'");
  expect_refused("u_x", {4, 2, 1}, "has shape [2, 3]; expected [1, 2, 4]");
  write_counting("density", {2, 3, 1}, H5T_IEEE_F64LE);
  expect_refused("density", {3, 2, 1}, "has shape [2, 3, 1]");
}

TEST_F(InitialFileTest, ReadsATransposedSquareByTheNamesOfItsAxes) {
  problem.grid[0].cells = 2;
  Hdf5File file(path, Hdf5File::Mode::create);
  file.write_coordinate("x", {0.25, 0.75});
  file.write_coordinate("y", {0.25, 0.75});
  file.write("density", Slab::all({2, 2}), {1, 2, 3, 4});
  file.attach_coordinates({{"density", {"x", "y"}}});
  file.close();
  EXPECT_THAT(read("density", {2, 2, 1}), ElementsAre(1, 3, 2, 4));
}

TEST_F(InitialFileTest, ReadsLabelledAxesInAnyOrder) {
  const auto label = [&](const std::vector<const char*>& labels) {
    const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t dataset = H5Dopen2(file, "density", H5P_DEFAULT);
    for (unsigned axis = 0; axis < labels.size(); ++axis)
      H5DSset_label(dataset, axis, labels[axis]);
    for (const hid_t id : {dataset, file}) H5Idec_ref(id);
  };
  write_counting("density", {1, 3, 1, 2}, H5T_IEEE_F64LE);
  label({"time", "X", "z", "y"});
  EXPECT_THAT(read("density", {3, 2, 1}), ElementsAre(0, 2, 4, 1, 3, 5));
  write_counting("density", {2, 3}, H5T_IEEE_F64LE);
  label({"x", "y"});
  expect_refused("density", {3, 2, 1}, "has shape [2, 3] along [x, y]");
}

TEST_F(InitialFileTest, RefusesMissingValuesWithTheirPlace) {
  for (const std::string name : {"_FillValue", "missing_value"}) {
    for (const double marker : {4.0, -999.0}) {
      write_counting("density", {2, 3}, H5T_IEEE_F32LE);
      const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
      H5LTset_attribute_double(file, "density", name.c_str(), &marker, 1);
      H5Fclose(file);
      if (marker < 0) {
        EXPECT_EQ(read("density", {3, 2, 1}).size(), 6);
      } else {
        expect_refused("density", {3, 2, 1}, name + ", 4, at [z, y, x] = [0, 1, 1]");
      }
    }
  }
}

TEST_F(InitialFileTest, ReadsAnAliasUnlessThereAreTwo) {
  write_counting("Bz", {2, 3}, H5T_IEEE_F64LE);
  EXPECT_TRUE(open_initial_file(problem)->holds("B_z"));
  Hdf5File file(path, Hdf5File::Mode::create);
  for (const char* name : {"rho", "Density"})
    file.write(name, Slab::all({2, 3}), std::vector<double>(6, 1));
  file.close();
  expect_refused("density", {3, 2, 1}, "could both be density");
}

TEST_F(InitialFileTest, RefusesAnotherBoxButAllowsForSinglePrecision) {
  Hdf5File file(path, Hdf5File::Mode::create);
  file.write("x_face", {0, 1.0F / 3, 2.0F / 3, 1});
  file.write("density", Slab::all({2, 3}), std::vector<double>(6, 1));
  file.close();
  EXPECT_EQ(read("density", {3, 2, 1}).size(), 6);
  EXPECT_FALSE(open_initial_file(problem)->interpolated());
  problem.grid[0].high = 1.1;
  expect_refused("density", {3, 2, 1}, "'x_face'");
}

TEST_F(InitialFileTest, RefusesANanWithItsPlace) {
  Hdf5File file(path, Hdf5File::Mode::create);
  file.write("pressure", Slab::all({2, 3}), {0, 0, 0, 0, 0, std::nan("")});
  file.close();
  expect_refused("pressure", {3, 2, 1}, "NaN at [z, y, x] = [0, 1, 2]");
}

TEST_F(InitialFileTest, RefusesPackedValues) {
  write_counting("density", {2, 3}, H5T_STD_I16LE);
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
  const double factor = 0.01;
  H5LTset_attribute_double(file, "density", "scale_factor", &factor, 1);
  H5Fclose(file);
  expect_refused("density", {3, 2, 1}, "scale_factor");
}

TEST_F(InitialFileTest, RefusesFieldsThatWouldGoUnread) {
  write_counting("velocity", {2, 3, 3}, H5T_IEEE_F64LE);
  expect_refused("density", {3, 2, 1}, "expected u_x, u_y and u_z");
  write_counting("salinity", {2, 3}, H5T_IEEE_F64LE);
  expect_refused("density", {3, 2, 1}, "holds none of");
}

TEST_F(InitialFileTest, RefusesAMissingOrForeignFile) {
  expect_refused("density", {3, 2, 1}, "state.h5: No such file");
  put("state.h5", "1, 2, 3\n");
  expect_refused("density", {3, 2, 1}, "not an HDF5 or netCDF-4 file");
}

}  // namespace
}  // namespace sotto::test
