#pragma once

#include "equations/records/onlooker.hpp"

namespace sotto {

/// Means and covariances over time, in every cell, from the steps' midpoints. They are averaged in
/// space only when asked for.
class Statistics final : public Onlooker {
 public:
  using Onlooker::Onlooker;

  void transfer(Archive& archive) override;
  void build() override;
  void survey(std::int64_t step, double time) override;
  [[nodiscard]] std::vector<std::string> record_names(const std::string& record) const override;
  [[nodiscard]] Array record(const std::string& record, const std::string& name) const override;

 private:
  struct Mean {
    std::string field;
    Field values, excess;
    std::optional<DeviceFormula> centred = {};
  };
  struct Covariance {
    std::string name;
    const Mean *first, *second;
    Field values;
  };

  void arrange();
  /// Over the case's directions. Every rank then has the whole.
  [[nodiscard]] Array averaged(const Array& array) const;

  std::deque<Mean> means_;
  std::vector<Covariance> covariances_;
  double duration_ = 0;
  std::optional<double> time_;  ///< of the old level
};

}  // namespace sotto
