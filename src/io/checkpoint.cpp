#include "io/checkpoint.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/checksum.hpp"
#include "io/layout.hpp"
#include "io/ranks.hpp"
#include "sotto/error.hpp"

namespace sotto {
namespace {

constexpr const char* case_dataset = "case.toml";

/// Of this rank's share of a field, read in pieces, since even that need not fit in memory.
std::uint64_t checksum_of_field(const Hdf5File& file, const std::string& name, Slab slab) {
  // A direction with one cell has up to two points, which are too few to share.
  const int axis = slab.whole[0] > 2 ? 0 : (slab.whole[1] > 2 ? 1 : 2);
  const std::int64_t layers = slab.whole[axis];
  constexpr std::int64_t values_at_once = 1 << 20;
  const std::int64_t thickness = 1 + values_at_once * layers / (slab.size() + 1);
  const std::int64_t end = layers * (ranks::index() + 1) / ranks::count();
  std::uint64_t sum = 0;
  for (auto first = layers * ranks::index() / ranks::count(); first < end; first += thickness) {
    slab.begin[axis] = first;
    slab.count[axis] = std::min(thickness, end - first);
    sum += checksum_of_values(name, slab, file.read(name, slab));
  }
  return sum;
}

}  // namespace

// The case is a dataset because HDF5 keeps a long text attribute where no checksum guards it.
CheckpointWriter::CheckpointWriter(const std::filesystem::path& path, const std::string& case_text,
                                   std::int64_t step, double time)
    : pending_(path),
      file_(pending_.path(), Hdf5File::Mode::create),
      checksum_(ranks::is_first() ? checksum_of_text(case_text) : 0) {
  file_.set_attribute("format_version", checkpoint_format);
  file_.set_attribute("step", step);
  file_.set_attribute("time", time);
  file_.write_text(case_dataset, case_text);
}

void CheckpointWriter::write_array(const std::string& name, const Array& array) {
  const Slab slab = Slab::of(array.block);
  if (array.single_precision) {
    const std::vector<float> floats(array.values.begin(), array.values.end());
    file_.write_floats(name, slab, floats);
    checksum_ += checksum_of_values(name, slab, {floats.begin(), floats.end()});
  } else {
    file_.write(name, slab, array.values);
    checksum_ += checksum_of_values(name, slab, array.values);
  }
}

void CheckpointWriter::write_numbers(const std::string& name, const std::vector<double>& numbers) {
  file_.write(name, numbers);
  const Slab slab = Slab::all({static_cast<std::int64_t>(numbers.size())});
  if (ranks::is_first()) checksum_ += checksum_of_values(name, slab, numbers);
}

void CheckpointWriter::commit(const std::filesystem::path& previous) {
  file_.set_attribute("checksum", static_cast<std::int64_t>(ranks::sum(checksum_)));
  file_.close();
  ranks::on_first([&] { pending_.commit(previous); });
}

CheckpointReader::CheckpointReader(const std::filesystem::path& path) : path_(path) {
  std::uint64_t share = 0;
  std::uint64_t expected = 0;
  ranks::together([&] {
    file_ = std::make_unique<const Hdf5File>(path, Hdf5File::Mode::read);
    if (const auto version = file_->integer_attribute("format_version");
        version > checkpoint_format) {
      throw InputError(
          fmt::format("{} has format {}, and this sotto reads up to {}; use a newer one",
                      path.string(), version, checkpoint_format));
    }
    case_text_ = file_->read_text(case_dataset);
    time_ = file_->real_attribute("time");
    share = checksum_of_share();
    expected = file_->integer_attribute("checksum");
  });
  if (ranks::sum(share) != expected) {
    throw Error(fmt::format("the contents of {} do not match its checksum", path.string()));
  }
}

std::uint64_t CheckpointReader::checksum_of_share() const {
  std::uint64_t sum = ranks::is_first() ? checksum_of_text(case_text_) : 0;
  for (const auto& name : file_->datasets()) {
    if (name == case_dataset) continue;
    const Slab slab = Slab::all(file_->extents(name));
    if (slab.whole.size() >= 3) {
      sum += checksum_of_field(*file_, name, slab);
    } else if (ranks::is_first()) {
      sum += checksum_of_values(name, slab, file_->read(name, slab));
    }
  }
  return sum;
}

std::optional<Array> CheckpointReader::read_array(const std::string& name, const Block& block) {
  std::optional<Array> array;
  ranks::together([&] {
    if (!file_->has(name)) return;
    const Slab slab = Slab::of(block);
    if (const Extents found = file_->extents(name); found != slab.whole) {
      throw Error(fmt::format("dataset '{}' in {} has shape [{}]; expected [{}]", name,
                              path_.string(), fmt::join(found, ", "), fmt::join(slab.whole, ", ")));
    }
    array.emplace().block = block;
    array->values = file_->read(name, slab);
  });
  return array;
}

std::optional<std::vector<double>> CheckpointReader::read_numbers(const std::string& name) {
  std::optional<std::vector<double>> numbers;
  ranks::together([&] {
    if (file_->has(name)) numbers = file_->read(name);
  });
  return numbers;
}

}  // namespace sotto
