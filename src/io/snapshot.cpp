#include "io/snapshot.hpp"

#include "io/file.hpp"
#include "io/hdf5.hpp"
#include "io/ranks.hpp"

namespace sotto {
namespace {

Hdf5File::Axes write_scalar(Hdf5File& file, const std::string& name, const Array& array) {
  file.write(name, Slab::of(array.block), array.values);
  const auto axis = [&](int d) { return coordinate_name(d, lies_on_faces(name, d)); };
  return {name, {axis(2), axis(1), axis(0)}};
}

/// Interleaves the components in memory: a strided write to the file is many times slower.
Hdf5File::Axes write_vector(Hdf5File& file, const std::string& name, const FieldSource& field) {
  Slab slab;
  std::vector<double> values;
  for (int d = 0; d < 3; ++d) {
    const Array component = field(name + "_" + coordinate_name(d, false));
    slab = Slab::of(component.block);
    values.resize(3 * component.values.size());
    for (std::size_t i = 0; i < component.values.size(); ++i) {
      values[3 * i + d] = component.values[i];
    }
  }
  slab.whole.push_back(3);
  slab.begin.push_back(0);
  slab.count.push_back(3);
  file.write(name, slab, values);
  return {name, {"z", "y", "x", "component"}};
}

}  // namespace

void write_snapshot(const std::filesystem::path& path, const SnapshotLayout& layout,
                    std::int64_t step, double time, const FieldSource& field) {
  PendingFile pending(path);
  Hdf5File file(pending.path(), Hdf5File::Mode::create);
  file.set_attribute("format_version", snapshot_format);
  file.set_attribute("time", time);
  file.set_attribute("step", step);
  file.set_attribute("title", layout.title);
  file.set_attribute("case", layout.case_text);

  for (int d = 0; d < 3; ++d) {
    file.write_coordinate(coordinate_name(d, false), cell_centres(layout.faces[d], layout.wide[d]));
    file.write_coordinate(coordinate_name(d, true), layout.faces[d]);
  }
  if (!layout.vectors.empty()) file.write_coordinate("component", {0, 1, 2});

  std::vector<Hdf5File::Axes> axes;
  axes.reserve(layout.scalars.size() + layout.vectors.size());
  for (const auto& name : layout.scalars) axes.push_back(write_scalar(file, name, field(name)));
  for (const auto& name : layout.vectors) axes.push_back(write_vector(file, name, field));
  file.attach_coordinates(axes);
  file.close();
  ranks::on_first([&] { pending.commit(); });
}

}  // namespace sotto
