#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace asterism::xsd {

using Int128 = __int128_t;

/// Arithmetic throws a limit error for an operand or a result that is written with more digits.
inline constexpr int64_t max_arithmetic_digits = 10'000;

/// An exact decimal number of any size. Up to 38 digits it allocates nothing.
class Decimal {
 public:
  /// The absolute value is 0.`significant` times ten to the `magnitude`. Neither end of the digits is a zero.
  struct Digits {
    std::string_view significant;
    int64_t magnitude = 0;

    /// The power of ten of the last digit.
    int64_t exponent() const { return magnitude - static_cast<int64_t>(significant.size()); }
  };
  using DigitBuffer = std::array<char, 40>;

  Decimal() = default;
  /// `coefficient` divided by ten to the `scale`, which is from 0 to 38.
  explicit Decimal(Int128 coefficient, int64_t scale = 0) : coefficient_(coefficient), scale_(scale) {}
  /// Reads a lexical form of xsd:decimal.
  static std::optional<Decimal> parse(std::string_view text);
  /// `digits` times ten to the `exponent`.
  static Decimal of_digits(bool negative, std::string_view digits, int64_t exponent);

  int sign() const { return (coefficient_ > 0) - (coefficient_ < 0); }
  /// The view lasts as long as both this number and the buffer.
  Digits digits(DigitBuffer& buffer) const;
  size_t allocated_bytes() const { return big_ ? big_->size() : 0; }

  /// The value times ten to the `scale`, if that is an int64_t.
  std::optional<int64_t> to_int64(int64_t scale = 0) const;
  /// The nearest one, or an infinity.
  double to_double() const;
  float to_float() const;
  /// The shortest form without an exponent. A whole number has no point.
  void append_to(std::string& out) const;

  Decimal truncated() const;
  Decimal operator-() const;
  Decimal operator+(const Decimal& other) const;
  Decimal operator-(const Decimal& other) const { return *this + -other; }
  Decimal operator*(const Decimal& other) const;
  /// Nothing for a zero divisor. Rounds half to even, keeping at least 18 fractional digits, 18 significant digits
  /// and as many fractional digits as the dividend has.
  std::optional<Decimal> divided_by(const Decimal& divisor) const;

  std::strong_ordering operator<=>(const Decimal& other) const;
  bool operator==(const Decimal& other) const { return (*this <=> other) == 0; }
  /// Exact. `other` is not NaN.
  std::strong_ordering compare_with(double other) const;

 private:
  /// The coefficient at a scale that is not below this number's, if it fits.
  std::optional<Int128> coefficient_at(int64_t scale) const;
  /// Whether the coefficient and the power of ten are both exact as doubles.
  bool has_double_parts() const;

  Int128 coefficient_ = 0;  ///< Only the sign, if there is `big_`.
  int64_t scale_ = 0;
  std::shared_ptr<const std::string> big_;  ///< The significant digits. With them, the scale may be anything.
};

}  // namespace asterism::xsd
