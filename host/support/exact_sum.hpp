#pragma once

namespace modcsa {

/// A sum that carries its own rounding error along, by Knuth's two-sum. Unlike `long double`, it is the same
/// on every machine.
class ExactSum {
 public:
  ExactSum& operator+=(double term) {
    const double sum = sum_ + term;
    const double taken = sum - sum_;
    error_ += (sum_ - (sum - taken)) + (term - taken);
    sum_ = sum;
    return *this;
  }
  [[nodiscard]] double value() const { return sum_ + error_; }

 private:
  double sum_ = 0;
  double error_ = 0;
};

}  // namespace modcsa
