// The one place that names every equation.

#include "equations/flow/flow.hpp"
#include "equations/flow/prescribed_flow.hpp"
#include "equations/induction.hpp"
#include "equations/inductionless/inductionless.hpp"
#include "equations/potential.hpp"
#include "equations/records/instruments.hpp"
#include "equations/records/statistics.hpp"
#include "equations/scalars/scalars.hpp"
#include "equations/temperature.hpp"

namespace sotto {
namespace {

template <class Kind, class... Others>
Kind& add_equation(Equations& all, Model& model, Others&... others) {
  return static_cast<Kind&>(*all.emplace_back(std::make_unique<Kind>(model, others...)));
}

}  // namespace

Equations make_equations(Model& model) {
  Equations all;
  const Case& problem = model.problem;
  Flow& flow = model.prescribed() ? add_equation<PrescribedFlow>(all, model)
                                  : add_equation<Flow>(all, model);
  // The field sees the new velocity at once, which squares the convergence rate of Alfven waves.
  if (problem.physics.induction == Case::Induction::inductionless) {
    add_equation<Inductionless>(all, model, flow);
  } else {
    auto& induction = add_equation<Induction>(all, model, flow);
    if (problem.physics.evolve_potential)
      add_equation<VectorPotential>(all, model, flow, induction);
  }
  if (model.now.fluid.liquid) add_equation<Temperature>(all, model, flow);
  if (!problem.scalars.empty()) add_equation<Scalars>(all, model, flow);
  if (problem.statistics) add_equation<Statistics>(all, model, flow);
  if (problem.probes.size() + problem.planes.size() + problem.means.size() > 0)
    add_equation<Instruments>(all, model, flow);
  return all;
}

}  // namespace sotto
