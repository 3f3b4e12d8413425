#include "frontend/values/decimal.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "frontend/values/big_arithmetic.h"

namespace asterism::xsd {
namespace {

constexpr int64_t small_digits = 38;
constexpr int64_t quotient_digits = 18;
/// No double, and no midpoint between two, has more significant digits.
constexpr int double_digits = 770;

constexpr auto powers_of_ten = [] {
  std::array<Int128, small_digits + 1> powers{1};
  for (size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

Int128 absolute(Int128 number) { return number < 0 ? -number : number; }
bool is_small(Int128 number) { return number < powers_of_ten.back() && number > -powers_of_ten.back(); }
bool is_int64(Int128 number) { return number == static_cast<int64_t>(number); }
double as_double(Int128 number) {
  return is_int64(number) ? static_cast<double>(static_cast<int64_t>(number)) : static_cast<double>(number);
}

bool only_digits(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

std::string_view without_trailing_zeros(std::string_view digits) {
  return digits.substr(0, digits.find_last_not_of('0') + 1);
}

Int128 with_digits(Int128 number, std::string_view digits) {
  for (const char digit : digits) number = number * 10 + (digit - '0');
  return number;
}

template <class Floating>
Floating nearest_to(const Decimal& number) {
  if (number.sign() == 0) return 0;
  Decimal::DigitBuffer buffer;
  const Decimal::Digits digits = number.digits(buffer);
  // The last digit is not a zero, so cutting the middle out of a longer number cannot change how it rounds.
  std::array<char, double_digits + 32> text;
  char* end = std::ranges::copy(digits.significant.substr(0, double_digits), text.data()).out;
  if (digits.significant.size() > double_digits) *end++ = '1';
  const int64_t exponent = digits.magnitude - (end - text.data());
  *end++ = 'e';
  end = std::to_chars(end, text.data() + text.size(), exponent).ptr;
  Floating result = digits.magnitude > 0 ? std::numeric_limits<Floating>::infinity() : 0;
  std::from_chars(text.data(), end, result);
  return number.sign() < 0 ? -result : result;
}

Decimal exact_value_of(double number) {
  std::array<char, double_digits + 16> text;
  char* const begin = text.data();
  const char* end =
      std::to_chars(begin, begin + text.size(), std::abs(number), std::chars_format::scientific, double_digits).ptr;
  const char* exponent_text = begin + double_digits + 3;
  int64_t exponent = 0;
  std::from_chars(exponent_text + (*exponent_text == '+'), end, exponent);
  text[1] = text[0];
  return Decimal::of_digits(number < 0, {begin + 1, double_digits + 1}, exponent - double_digits);
}

}  // namespace

std::optional<Decimal> Decimal::parse(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const std::string_view whole = text.substr(0, text.find('.'));
  std::string_view fraction = text.substr(std::min(whole.size() + 1, text.size()));
  if ((whole.empty() && fraction.empty()) || !only_digits(whole) || !only_digits(fraction)) return std::nullopt;
  fraction = without_trailing_zeros(fraction);
  const auto scale = static_cast<int64_t>(fraction.size());
  if (whole.size() + fraction.size() > small_digits) {
    return of_digits(negative, std::string(whole).append(fraction), -scale);
  }
  const Int128 coefficient = with_digits(with_digits(0, whole), fraction);
  return Decimal(negative ? -coefficient : coefficient, scale);
}

Decimal Decimal::of_digits(bool negative, std::string_view digits, int64_t exponent) {
  std::string_view significant = without_trailing_zeros(digits);
  if (significant.empty()) return {};
  exponent += static_cast<int64_t>(digits.size() - significant.size());
  significant.remove_prefix(significant.find_first_not_of('0'));
  const int sign = negative ? -1 : 1;
  const int64_t zeros = std::max<int64_t>(exponent, 0);
  if (static_cast<int64_t>(significant.size()) + zeros <= small_digits && exponent >= -small_digits) {
    return Decimal(sign * with_digits(0, significant) * powers_of_ten[zeros], zeros - exponent);
  }
  Decimal number(sign, -exponent);
  number.big_ = std::make_shared<const std::string>(significant);
  return number;
}

Decimal::Digits Decimal::digits(DigitBuffer& buffer) const {
  if (big_) return {*big_, static_cast<int64_t>(big_->size()) - scale_};
  if (coefficient_ == 0) return {};
  char* const end = buffer.data() + buffer.size();
  char* begin = end;
  Int128 rest = absolute(coefficient_);
  // Dividing 128 bits is slow, so it is done for 18 digits at a time.
  while (!is_int64(rest)) {
    const Int128 high = rest / powers_of_ten[18];
    auto low = static_cast<uint64_t>(rest - high * powers_of_ten[18]);
    for (int i = 0; i < 18; ++i, low /= 10) *--begin = static_cast<char>('0' + low % 10);
    rest = high;
  }
  for (auto low = static_cast<uint64_t>(rest); low != 0; low /= 10) *--begin = static_cast<char>('0' + low % 10);
  return {without_trailing_zeros({begin, end}), end - begin - scale_};
}

std::optional<Int128> Decimal::coefficient_at(int64_t scale) const {
  if (big_) return std::nullopt;
  if (scale == scale_) return coefficient_;
  const int64_t places = scale - scale_;
  if (places > small_digits || absolute(coefficient_) >= powers_of_ten[small_digits - places]) return std::nullopt;
  return coefficient_ * powers_of_ten[places];
}

std::optional<int64_t> Decimal::to_int64(int64_t scale) const {
  if (big_) return std::nullopt;
  std::optional<Int128> scaled;
  if (scale >= scale_) {
    scaled = coefficient_at(scale);
  } else if (coefficient_ % powers_of_ten[scale_ - scale] == 0) {
    scaled = coefficient_ / powers_of_ten[scale_ - scale];
  }
  if (!scaled || !is_int64(*scaled)) return std::nullopt;
  return static_cast<int64_t>(*scaled);
}

bool Decimal::has_double_parts() const { return !big_ && absolute(coefficient_) <= Int128{1} << 53 && scale_ <= 22; }

double Decimal::to_double() const {
  if (!big_ && scale_ == 0) return as_double(coefficient_);
  if (has_double_parts()) return as_double(coefficient_) / as_double(powers_of_ten[scale_]);
  return nearest_to<double>(*this);
}

float Decimal::to_float() const {
  if (!big_ && scale_ == 0) return static_cast<float>(coefficient_);
  return nearest_to<float>(*this);
}

void Decimal::append_to(std::string& out) const {
  DigitBuffer buffer;
  const Digits all = digits(buffer);
  if (sign() < 0) out += '-';
  if (all.exponent() >= 0) {
    out.append(all.significant).append(sign() == 0 ? 1 : all.exponent(), '0');
  } else if (all.magnitude > 0) {
    out.append(all.significant.substr(0, all.magnitude)).append(1, '.').append(all.significant.substr(all.magnitude));
  } else {
    out.append("0.").append(-all.magnitude, '0').append(all.significant);
  }
}

Decimal Decimal::truncated() const {
  if (scale_ <= 0) return *this;
  if (!big_) return Decimal(coefficient_ / powers_of_ten[scale_]);
  const int64_t whole = std::max<int64_t>(static_cast<int64_t>(big_->size()) - scale_, 0);
  return of_digits(sign() < 0, std::string_view(*big_).substr(0, whole), 0);
}

Decimal Decimal::operator-() const {
  Decimal negated = *this;
  negated.coefficient_ = -coefficient_;
  return negated;
}

Decimal Decimal::operator+(const Decimal& other) const {
  const int64_t scale = std::max(scale_, other.scale_);
  const auto left = coefficient_at(scale);
  const auto right = other.coefficient_at(scale);
  Int128 sum = 0;
  if (left && right && !__builtin_add_overflow(*left, *right, &sum) && is_small(sum)) return Decimal(sum, scale);
  return big_sum(*this, other);
}

Decimal Decimal::operator*(const Decimal& other) const {
  Int128 product = 0;
  if (!big_ && !other.big_ && scale_ + other.scale_ <= small_digits &&
      !__builtin_mul_overflow(coefficient_, other.coefficient_, &product) && is_small(product)) {
    return Decimal(product, scale_ + other.scale_);
  }
  return big_product(*this, other);
}

std::optional<Decimal> Decimal::divided_by(const Decimal& divisor) const {
  if (divisor.sign() == 0) return std::nullopt;
  if (sign() == 0) return Decimal();
  DigitBuffer buffer;
  DigitBuffer divisor_buffer;
  const Digits top = digits(buffer);
  const Digits bottom = divisor.digits(divisor_buffer);
  const int64_t scale =
      std::max({quotient_digits, quotient_digits + bottom.magnitude - top.magnitude, -top.exponent()});
  const int64_t places = scale + top.exponent() - bottom.exponent();
  const int64_t up = std::max<int64_t>(places, 0);
  const int64_t down = up - places;
  if (scale > small_digits || std::ssize(top.significant) + up > small_digits ||
      std::ssize(bottom.significant) + down > small_digits) {
    return big_quotient(*this, divisor, scale);
  }
  const Int128 numerator = with_digits(0, top.significant) * powers_of_ten[up];
  const Int128 denominator = with_digits(0, bottom.significant) * powers_of_ten[down];
  Int128 quotient = numerator / denominator;
  const Int128 below = numerator - quotient * denominator;
  const Int128 above = denominator - below;
  if (below > above || (below == above && (quotient & 1) != 0)) ++quotient;
  return Decimal(sign() == divisor.sign() ? quotient : -quotient, scale);
}

std::strong_ordering Decimal::operator<=>(const Decimal& other) const {
  const int64_t scale = std::max(scale_, other.scale_);
  const auto left = coefficient_at(scale);
  const auto right = other.coefficient_at(scale);
  if (left && right) return *left <=> *right;
  if (sign() != other.sign()) return sign() <=> other.sign();
  DigitBuffer buffer;
  DigitBuffer other_buffer;
  const Digits a = digits(buffer);
  const Digits b = other.digits(other_buffer);
  const auto order = a.magnitude != b.magnitude ? a.magnitude <=> b.magnitude : a.significant <=> b.significant;
  return sign() < 0 ? 0 <=> order : order;
}

std::strong_ordering Decimal::compare_with(double other) const {
  const auto order_of = [](double left, double right) { return (left > right) <=> (left < right); };
  if (std::isinf(other)) return order_of(0, other);
  if (const double nearest = to_double(); nearest != other) return order_of(nearest, other);
  if (!big_ && scale_ == 0) return coefficient_ <=> static_cast<Int128>(other);
  // A fused multiply-add rounds only once, so its sign is that of the exact difference.
  if (has_double_parts())
    return order_of(0, std::fma(other, as_double(powers_of_ten[scale_]), -as_double(coefficient_)));
  return *this <=> exact_value_of(other);
}

}  // namespace asterism::xsd
