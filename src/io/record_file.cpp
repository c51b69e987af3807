#include "io/record_file.hpp"

#include "io/file.hpp"
#include "io/hdf5.hpp"
#include "io/ranks.hpp"

namespace sotto {

void write_record(const std::filesystem::path& path, const RecordLayout& layout,
                  const FieldSource& field) {
  PendingFile pending(path);
  Hdf5File file(pending.path(), Hdf5File::Mode::create);
  file.set_attribute("format_version", record_format);
  file.set_attribute("title", layout.title);
  for (const auto& [name, value] : layout.numbers) file.set_attribute(name, value);
  for (int d = 0; d < 3; ++d) file.write_coordinate(coordinate_name(d, false), layout.points[d]);
  std::vector<Hdf5File::Axes> axes;
  for (const std::string& name : layout.fields) {
    Array array = field(name);
    // What every rank has whole, the first writes.
    if (array.block.count == array.block.whole && !ranks::is_first()) array.block.count = {};
    file.write(name, Slab::of(array.block), array.values);
    axes.push_back({name, {"z", "y", "x"}});
  }
  file.attach_coordinates(axes);
  file.close();
  ranks::on_first([&] { pending.commit(); });
}

}  // namespace sotto
