#include "equations/records/statistics.hpp"

#include "case/text.hpp"
#include "diagnostics/records.hpp"

namespace sotto {
namespace {

/// Where a cell of this rank's block lies in an array that is the whole, or that block.
std::int64_t place_in(const Block& array, const Block& own, const std::array<int, 3>& cell) {
  std::int64_t place = 0;
  for (int axis = 2; axis >= 0; --axis)
    place = place * array.count[axis] +
            (array.whole[axis] == 1 ? 0 : own.begin[axis] - array.begin[axis] + cell[axis]);
  return place;
}

Box box_of(const Block& block) {
  Box box;
  std::copy(block.count.begin(), block.count.end(), box.end);
  return box;
}

}  // namespace

/// Each field goes with itself and with the velocity, and the field's components with each other.
void Statistics::arrange() {
  if (!means_.empty()) return;
  const auto take = [&] { return model_->memory.field("statistics", mesh().layout()); };
  const std::vector<std::string> chosen = fields(model_->problem.statistics.value().fields);
  for (const std::string& field : recordable_fields(model_->problem)) {
    if (!contains(chosen, field)) continue;
    const Mean& mean = means_.emplace_back(Mean{field, take(), take()});
    const auto is_magnetic = [](const Mean& one) {
      return contains({"B_x", "B_y", "B_z"}, one.field);
    };
    for (const Mean& other : means_) {
      if (&other == &mean) {
        covariances_.push_back({"variance_" + field, &mean, &mean, take()});
      } else if (contains({"u_x", "u_y", "u_z"}, other.field) ||
                 (is_magnetic(other) && is_magnetic(mean))) {
        covariances_.push_back({"covariance_" + other.field + "_" + field, &other, &mean, take()});
      }
    }
  }
}

void Statistics::transfer(Archive& archive) {
  arrange();
  archive.number("statistics_duration", duration_);
  for (const Mean& mean : means_)
    archive.field("statistics_mean_" + mean.field, mean.values, in_cells);
  for (const Covariance& pair : covariances_)
    archive.field("statistics_" + pair.name, pair.values, in_cells);
}

void Statistics::build() {
  arrange();
  for (Mean& mean : means_)
    mean.centred.emplace(*model_, "statistics", field_term(mean.field), DeviceFormula::Place{});
}

void Statistics::survey(std::int64_t /*step*/, double time) {
  const double before = std::exchange(time_, time).value_or(time);
  const double weight =
      time - std::max(before, model_->problem.statistics.value().start.value_or(before));
  if (weight <= 0) return;
  const Region region("statistics");
  duration_ += weight;
  const double share = weight / duration_;
  for (Mean& mean : means_) {
    mean.centred.value().evaluate(mean.excess);
    update_mean(mesh(), share, mean.field == "pressure" ? flow_->pressure_offset(true) : 0,
                mean.excess, mean.values);
  }
  for (const Covariance& pair : covariances_)
    update_covariance(mesh(), share, pair.first->excess, pair.second->excess, pair.values);
}

std::vector<std::string> Statistics::record_names(const std::string& record) const {
  std::vector<std::string> names;
  if (record != "statistics" || duration_ == 0) return names;
  for (const Mean& mean : means_) names.push_back("mean_" + mean.field);
  for (const Covariance& pair : covariances_) names.push_back(pair.name);
  return names;
}

Array Statistics::averaged(const Array& array) const {
  const std::vector<std::string>& over = model_->problem.statistics.value().over;
  if (over.empty()) return array;
  const Frame& frame = model_->frame;
  Block block{array.block.whole, {}, array.block.whole};
  for (const std::string& direction : over)
    block.whole[direction[0] - 'x'] = block.count[direction[0] - 'x'] = 1;
  Array result(block);
  visit_points(box_of(array.block), [&](const std::array<int, 3>& cell) {
    double share = 1;
    for (const std::string& direction : over) {
      const int user = direction[0] - 'x';
      const Line& line = mesh().line(frame.mesh_axis(user));
      share *=
          line.widths[array.block.begin[user] + cell[user]] / frame.length(frame.mesh_axis(user));
    }
    result.values[place_in(block, array.block, cell)] += share * array(cell[0], cell[1], cell[2]);
  });
  mesh().team().sum(result.values.data(), result.values.size());
  return result;
}

Array Statistics::record(const std::string& /*record*/, const std::string& name) const {
  const auto cells = [&](const Field& field) { return model_->frame.to_array(field, in_cells); };
  for (const Mean& mean : means_) {
    if (name == "mean_" + mean.field) return averaged(cells(mean.values));
  }
  const Covariance& pair = *std::find_if(covariances_.begin(), covariances_.end(),
                                         [&](const Covariance& one) { return one.name == name; });
  // To the covariance in time comes that of the cells' means about their own.
  Array whole = cells(pair.values);
  const Array first = cells(pair.first->values);
  const Array second = cells(pair.second->values);
  const Array first_mean = averaged(first);
  const Array second_mean = averaged(second);
  visit_points(box_of(whole.block), [&](const std::array<int, 3>& cell) {
    const std::int64_t place = place_in(first_mean.block, whole.block, cell);
    const auto [i, j, k] = cell;
    whole(i, j, k) +=
        (first(i, j, k) - first_mean.values[place]) * (second(i, j, k) - second_mean.values[place]);
  });
  return averaged(whole);
}

}  // namespace sotto
