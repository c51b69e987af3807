#include "io/checkpoint.hpp"

#include <fmt/format.h>

#include "io/checksum.hpp"
#include "io/layout.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

constexpr const char* case_dataset = "case.toml";

}  // namespace

// The case is a dataset because HDF5 keeps a long text attribute where no checksum guards it.
CheckpointWriter::CheckpointWriter(const std::filesystem::path& path, const std::string& case_text,
                                   std::int64_t step, double time)
    : pending_(path),
      file_(pending_.path(), Hdf5File::Mode::create),
      checksum_(checksum_of_text(case_text)) {
  file_.set_attribute("format_version", format_version);
  file_.set_attribute("step", step);
  file_.set_attribute("time", time);
  file_.write_text(case_dataset, case_text);
}

void CheckpointWriter::write(const std::string& name, const Slab& slab,
                             const std::vector<double>& values) {
  file_.write(name, slab, values);
  checksum_ += checksum_of_values(name, slab, values);
}

void CheckpointWriter::write_array(const std::string& name, const Array& array) {
  write(name, Slab::of(array.block), array.values);
}

void CheckpointWriter::write_numbers(const std::string& name, const std::vector<double>& numbers) {
  write(name, Slab::all({static_cast<std::int64_t>(numbers.size())}), numbers);
}

void CheckpointWriter::commit(const std::filesystem::path& previous) {
  file_.set_attribute("checksum", static_cast<std::int64_t>(checksum_));
  file_.close();
  pending_.commit(previous);
}

CheckpointReader::CheckpointReader(const std::filesystem::path& path)
    : path_(path), file_(path, Hdf5File::Mode::read) {
  if (const auto version = file_.integer_attribute("format_version"); version > format_version) {
    throw InputError(fmt::format("{} has format {}, and this sotto reads up to {}; use a newer one",
                                 path.string(), version, format_version));
  }
  case_text_ = file_.read_text(case_dataset);
  if (checksum_of_contents() != static_cast<std::uint64_t>(file_.integer_attribute("checksum"))) {
    throw Error(fmt::format("the contents of {} do not match its checksum", path.string()));
  }
}

std::uint64_t CheckpointReader::checksum_of_contents() const {
  std::uint64_t sum = checksum_of_text(case_text_);
  for (const auto& name : file_.datasets()) {
    if (name == case_dataset) continue;
    // A field is read a plane at a time, since the whole of it need not fit in memory.
    Slab slab = Slab::all(file_.extents(name));
    if (slab.whole.size() < 3) {
      sum += checksum_of_values(name, slab, file_.read(name, slab));
      continue;
    }
    for (slab.count[0] = 1; slab.begin[0] < slab.whole[0]; ++slab.begin[0]) {
      sum += checksum_of_values(name, slab, file_.read(name, slab));
    }
  }
  return sum;
}

std::optional<Array> CheckpointReader::read_array(const std::string& name, const Block& block) {
  if (!file_.has(name)) return std::nullopt;
  const Slab slab = Slab::of(block);
  if (const Extents found = file_.extents(name); found != slab.whole) {
    throw Error(fmt::format("dataset '{}' in {} has shape [{}]; expected [{}]", name,
                            path_.string(), fmt::join(found, ", "), fmt::join(slab.whole, ", ")));
  }
  Array array;
  array.block = block;
  array.values = file_.read(name, slab);
  return array;
}

std::optional<std::vector<double>> CheckpointReader::read_numbers(const std::string& name) {
  if (!file_.has(name)) return std::nullopt;
  return file_.read(name);
}

}  // namespace sotto
