#include "operators/program.hpp"

#include "mesh/halo.hpp"
#include "mesh/loop.hpp"

namespace sotto {
namespace {

/// A CPU takes each instruction for a stretch of a row, which vectorises it and shares out the
/// cost of choosing it.
constexpr int lanes = launches_are_dear ? 1 : 128;

template <int Width>
struct Stack {
  double rows[Program::deepest_stack][Width];
  int size;
  int count;  ///< of the lanes in use

  SOTTO_INLINE int used() const { return Width == 1 ? 1 : count; }

  template <class Function>
  SOTTO_INLINE void push(const Function& of_lane) {
    double* const row = rows[size++];
    const int end = used();
    SOTTO_INDEPENDENT_ITERATIONS
    for (int lane = 0; lane < end; ++lane) row[lane] = of_lane(lane);
  }
  template <class Function>
  SOTTO_INLINE void of_one(const Function& function) {
    const double* const a = rows[--size];
    push([&](int lane) { return function(a[lane]); });
  }
  template <class Function>
  SOTTO_INLINE void of_two(const Function& function) {
    const double* const b = rows[--size];
    const double* const a = rows[--size];
    push([&](int lane) { return function(a[lane], b[lane]); });
  }

  SOTTO_INLINE void apply(Operation operation) {
    // clang-format off
    switch (operation) {
      case Operation::negate: return of_one([](double a) { return -a; });
      case Operation::square: return of_one([](double a) { return a * a; });
      case Operation::cube: return of_one([](double a) { return a * a * a; });
      case Operation::sin: return of_one([](double a) { return math::sin(a); });
      case Operation::cos: return of_one([](double a) { return math::cos(a); });
      case Operation::tan: return of_one([](double a) { return math::tan(a); });
      case Operation::asin: return of_one([](double a) { return math::asin(a); });
      case Operation::acos: return of_one([](double a) { return math::acos(a); });
      case Operation::atan: return of_one([](double a) { return math::atan(a); });
      case Operation::sinh: return of_one([](double a) { return math::sinh(a); });
      case Operation::cosh: return of_one([](double a) { return math::cosh(a); });
      case Operation::tanh: return of_one([](double a) { return math::tanh(a); });
      case Operation::asinh: return of_one([](double a) { return math::asinh(a); });
      case Operation::acosh: return of_one([](double a) { return math::acosh(a); });
      case Operation::atanh: return of_one([](double a) { return math::atanh(a); });
      case Operation::exp: return of_one([](double a) { return math::exp(a); });
      case Operation::log: return of_one([](double a) { return math::log(a); });
      case Operation::log2: return of_one([](double a) { return math::log2(a); });
      case Operation::log10: return of_one([](double a) { return math::log10(a); });
      case Operation::sqrt: return of_one([](double a) { return math::sqrt(a); });
      case Operation::erf: return of_one([](double a) { return math::erf(a); });
      case Operation::erfc: return of_one([](double a) { return math::erfc(a); });
      case Operation::floor: return of_one([](double a) { return math::floor(a); });
      case Operation::ceil: return of_one([](double a) { return math::ceil(a); });
      case Operation::abs: return of_one([](double a) { return math::fabs(a); });
      case Operation::sign:
        return of_one([](double a) { return a > 0 ? 1 : (a < 0 ? -1 : a); });
      case Operation::add: return of_two([](double a, double b) { return a + b; });
      case Operation::subtract: return of_two([](double a, double b) { return a - b; });
      case Operation::multiply: return of_two([](double a, double b) { return a * b; });
      case Operation::divide: return of_two([](double a, double b) { return a / b; });
      case Operation::power: return of_two([](double a, double b) { return math::pow(a, b); });
      case Operation::atan2: return of_two([](double a, double b) { return math::atan2(a, b); });
      case Operation::least: return of_two([](double a, double b) { return smaller(a, b); });
      case Operation::greatest: return of_two([](double a, double b) { return larger(a, b); });
      case Operation::less: return of_two([](double a, double b) { return a < b ? 1.0 : 0.0; });
      case Operation::at_most:
        return of_two([](double a, double b) { return a <= b ? 1.0 : 0.0; });
      case Operation::equal: return of_two([](double a, double b) { return a == b ? 1.0 : 0.0; });
      case Operation::unequal:
        return of_two([](double a, double b) { return a != b ? 1.0 : 0.0; });
      case Operation::both:
        return of_two([](double a, double b) { return a != 0 && b != 0 ? 1.0 : 0.0; });
      case Operation::either:
        return of_two([](double a, double b) { return a != 0 || b != 0 ? 1.0 : 0.0; });
      default: return choose();
    }
    // clang-format on
  }

  SOTTO_INLINE void choose() {
    size -= 3;
    const double(*const row)[Width] = rows + size;
    push([&](int lane) {
      const double otherwise = row[0][lane];
      const double then = row[1][lane];
      return row[2][lane] != 0 ? then : otherwise;
    });
  }
};

struct Interpreter {
  Box box;
  Program program;
  Field base, result;
  int stretches;  ///< in a row

  SOTTO_INLINE void load(const Instruction& instruction, std::ptrdiff_t offset,
                         Stack<lanes>& stack) const {
    for (int n = 0; n < instruction.count; ++n) {
      const Tap tap = program.taps(instruction.first + n);
      const double* const from = instruction.source + offset + tap.offset;
      if (n == 0) {
        stack.push([&](int lane) { return tap.weight * from[lane]; });
      } else {
        const double* const sum = stack.rows[--stack.size];
        stack.push([&](int lane) { return sum[lane] + tap.weight * from[lane]; });
      }
    }
  }

  SOTTO_INLINE void operator()(std::int64_t stretch) const {
    const std::int64_t row = stretch / stretches;
    const int i = box.begin[0] + lanes * static_cast<int>(stretch - row * stretches);
    const int j = box.begin[1] + static_cast<int>(row % box.extent(1));
    const int k = box.begin[2] + static_cast<int>(row / box.extent(1));
    const std::ptrdiff_t offset = box.layout.offset(i, j, k);
    alignas(8 * (lanes > 1 ? 8 : 1)) Stack<lanes> stack;
    stack.size = 0;
    stack.count = smaller(int{lanes}, box.end[0] - i);
    const auto fill = [&](double value) { stack.push([&](int /*lane*/) { return value; }); };
    for (std::size_t n = 0; n < program.instructions.size(); ++n) {
      const Instruction instruction = program.instructions(n);
      if (instruction.operation > Operation::position) {
        stack.apply(instruction.operation);
      } else if (instruction.operation == Operation::variable) {
        load(instruction, offset, stack);
      } else if (instruction.operation == Operation::number) {
        fill(instruction.number);
      } else if (instruction.operation == Operation::given_number) {
        fill(program.numbers[instruction.first]);
      } else if (instruction.first > 0) {
        fill(instruction.source[instruction.first == 1 ? j : k]);
      } else {
        stack.push([&](int lane) { return instruction.source[i + lane]; });
      }
    }
    const int end = stack.used();
    if (base.values.size() > 0) {
      for (int lane = 0; lane < end; ++lane) stack.rows[0][lane] += base.values(offset + lane);
    }
    for (int lane = 0; lane < end; ++lane) result.values(offset + lane) = stack.rows[0][lane];
  }
};

}  // namespace

void run_program(const Box& box, const Program& program, const Field& base, const Field& result) {
  const int stretches = (box.extent(0) + lanes - 1) / lanes;
  for_all("formula", box.size() / box.extent(0) * stretches,
          Interpreter{box, program, base, result, stretches});
}

double apply_operation(Operation operation, const std::vector<double>& arguments) {
  Stack<1> stack{};
  for (const double argument : arguments) stack.rows[stack.size++][0] = argument;
  stack.apply(operation);
  return stack.rows[0][0];
}

}  // namespace sotto
