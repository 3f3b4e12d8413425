// XPath's fn:format-number, and Jena's afn:sprintf, which takes Java's format strings.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "frontend/text/ascii.h"
#include "frontend/values/arithmetic.h"
#include "runtime/functions/builtins/builtins.h"
#include "runtime/functions/text/characters.h"

namespace asterism::functions {
namespace {

constexpr size_t widest_format = 10'000;

struct DigitLayout {
  size_t least_whole = 1;
  size_t least_places = 0;
  size_t most_places = 0;
  std::vector<size_t> commas;  ///< The digits between each comma and the point, ascending.
  bool commas_repeat = false;
  bool rounds_to_even = false;
};

/// Without a sign.
std::string laid_out(const xsd::Decimal& number, const DigitLayout& layout) {
  const xsd::Decimal size = number.sign() < 0 ? -number : number;
  std::string plain;
  rounded_to_places(size, xsd::Number::of_decimal(size), static_cast<int64_t>(layout.most_places),
                    layout.rounds_to_even)
      .append_to(plain);
  const size_t point = std::min(plain.find('.'), plain.size());
  std::string fraction = plain.substr(std::min(point + 1, plain.size()));
  fraction.resize(std::max(fraction.size(), layout.least_places), '0');
  std::string whole = plain.starts_with('0') ? "" : plain.substr(0, point);
  const size_t digits = std::max({whole.size(), layout.least_whole, size_t{fraction.empty()}});
  whole.insert(0, digits - whole.size(), '0');
  std::string text;
  for (size_t i = 0; i < digits; ++i) {
    const size_t left = digits - i;
    if (i != 0 &&
        (layout.commas_repeat ? left % layout.commas.front() == 0 : std::ranges::binary_search(layout.commas, left)))
      text += ',';
    text += whole[i];
  }
  return fraction.empty() ? text : text + '.' + fraction;
}

/// Reads `#,##0.0#`. Nothing if it is ill-formed.
std::optional<DigitLayout> layout_of_picture(std::string_view picture) {
  const std::string_view whole = picture.substr(0, picture.find('.'));
  const std::string_view fraction = picture.substr(std::min(whole.size() + 1, picture.size()));
  const size_t zeros = std::min(fraction.find_first_not_of("0123456789"), fraction.size());
  DigitLayout layout{.least_whole = 0, .least_places = zeros, .most_places = fraction.size(), .rounds_to_even = true};
  size_t digits = 0;
  for (size_t i = whole.size(); i-- > 0;) {
    if (whole[i] == ',' && digits > (layout.commas.empty() ? 0 : layout.commas.back())) {
      layout.commas.push_back(digits);
    } else if (whole[i] == '#' || (ascii::is_digit(whole[i]) && layout.least_whole++ == digits)) {
      ++digits;
    } else {
      return std::nullopt;
    }
  }
  if (fraction.find_first_not_of('#', zeros) != std::string_view::npos || digits + fraction.size() == 0)
    return std::nullopt;
  if (layout.commas.empty()) return layout;
  // Commas at equal distances go on for as many digits as there are.
  const size_t distance = layout.commas.front();
  layout.commas_repeat = std::ranges::all_of(layout.commas, [&](size_t place) { return place % distance == 0; }) &&
                         layout.commas.size() >= (digits - 1) / distance;
  return layout;
}

/// What follows a `%`: `[index$][flags][width][.precision]letter`.
struct Conversion {
  std::optional<size_t> index;
  std::string_view flags;
  size_t width = 0;
  std::optional<size_t> precision;
  char letter = 0;

  bool has(char flag) const { return flags.find(flag) != std::string_view::npos; }
};

std::string_view take_all_of(std::string_view& text, std::string_view characters) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(characters));
  text.remove_prefix(taken.size());
  return taken;
}

size_t take_count(std::string_view& text) {
  size_t count = 0;
  for (const char digit : take_all_of(text, "0123456789")) {
    count = count * 10 + (digit - '0');
    if (count > widest_format) throw Error(ErrorKind::limit, "a format of afn:sprintf has a number over 10,000");
  }
  return count;
}

Conversion take_conversion(std::string_view& format) {
  Conversion conversion;
  std::string_view rest = format;
  if (const size_t index = take_count(rest); rest.starts_with('$')) {
    conversion.index = index;
    format = rest.substr(1);
  }
  conversion.flags = take_all_of(format, "-+ 0,");
  conversion.width = take_count(format);
  if (format.starts_with('.')) conversion.precision = take_count(format = format.substr(1));
  if (format.empty() || std::string_view("sdf%n").find(format.front()) == std::string_view::npos)
    throw Error(ErrorKind::bad_input, "afn:sprintf supports only the conversions %s, %d, %f, %n and %%");
  conversion.letter = format.front();
  format.remove_prefix(1);
  return conversion;
}

std::optional<std::string> converted(OperandReader& argument, const Conversion& conversion) {
  if (conversion.letter == 's') {
    if (argument.is(TermClass::blank)) return std::nullopt;
    const std::string_view text = argument.text();
    return std::string(conversion.precision ? text.substr(0, bytes_of_characters(text, *conversion.precision)) : text);
  }
  if (!argument.is(TermClass::numeric)) return std::nullopt;
  const xsd::Number& number = argument.number();
  if (conversion.letter == 'd' && number.type != xsd::NumericType::integer) return std::nullopt;
  const std::optional<xsd::Number> exact = xsd::convert(number, xsd::NumericType::decimal);
  const bool is_negative = number.exact.sign() < 0 || number.floating < 0;
  const std::string sign = is_negative ? "-" : conversion.has('+') ? "+" : conversion.has(' ') ? " " : "";
  if (!exact) return std::isnan(number.floating) ? "NaN" : sign + "Infinity";
  const size_t places = conversion.letter == 'f' ? conversion.precision.value_or(6) : 0;
  DigitLayout layout{.least_places = places, .most_places = places, .commas_repeat = conversion.has(',')};
  if (layout.commas_repeat) layout.commas = {3};
  const std::string digits = laid_out(exact->exact, layout);
  const size_t missing = conversion.width - std::min(conversion.width, sign.size() + digits.size());
  return sign + std::string(conversion.has('0') ? missing : 0, '0') + digits;
}

}  // namespace

Operand format_number(Call& call) {
  if (!call[0].is(TermClass::numeric) || !call[1].is(TermClass::string)) return expression_error;
  const xsd::Number& number = call[0].number();
  const bool is_negative = number.exact.sign() < 0 || std::signbit(number.floating);
  std::string_view picture = call[1].text();
  if (picture.size() > widest_format)
    throw Error(ErrorKind::limit, "a picture of fn:format-number is over 10,000 bytes");
  // A second picture is for negative numbers, and has their sign.
  const size_t semicolon = picture.find(';');
  const bool has_own_sign = is_negative && semicolon != std::string_view::npos;
  picture = has_own_sign ? picture.substr(semicolon + 1) : picture.substr(0, semicolon);
  constexpr std::string_view active = "0123456789#.,";
  const size_t begin = std::min(picture.find_first_of(active), picture.size());
  const size_t end = std::max(begin, picture.find_last_of(active) + 1);
  const std::string_view digits = picture.substr(begin, end - begin);
  if (digits.find('e') != std::string_view::npos)
    throw Error(ErrorKind::bad_input, "an exponent is not supported in a picture of fn:format-number");
  const std::optional<DigitLayout> layout = layout_of_picture(digits);
  if (!layout) return expression_error;
  if (std::isnan(number.floating)) return call.result.append("NaN").as_string();
  const auto has = [&](std::string_view sign) { return picture.find(sign) != std::string_view::npos; };
  const xsd::Decimal factor(has("%") ? 100 : has("\u2030") ? 1000 : 1);
  const std::optional<xsd::Number> exact = xsd::convert(number, xsd::NumericType::decimal);
  call.result.append(is_negative && !has_own_sign ? "-" : "").append(picture.substr(0, begin));
  return call.result.append(exact ? laid_out(exact->exact * factor, *layout) : "Infinity")
      .append(picture.substr(end))
      .as_string();
}

Operand format_arguments(Call& call) {
  if (!call[0].is_any_string()) return expression_error;
  std::string_view format = call[0].text();
  for (size_t next = 1, percent = format.find('%'); percent != std::string_view::npos; percent = format.find('%')) {
    call.result.append(format.substr(0, percent));
    format.remove_prefix(percent + 1);
    const Conversion conversion = take_conversion(format);
    if (conversion.letter == '%' || conversion.letter == 'n') {
      call.result.append(conversion.letter == 'n' ? "\n" : "%");
      continue;
    }
    const size_t index = conversion.index ? *conversion.index : next++;
    const auto text = index != 0 && index < call.size() ? converted(call[index], conversion) : std::nullopt;
    if (!text) return expression_error;
    const std::string padding(conversion.width - std::min(conversion.width, character_count(*text)), ' ');
    call.result.append(conversion.has('-') ? *text : padding).append(conversion.has('-') ? padding : *text);
  }
  return call.result.append(format).as_string();
}

}  // namespace asterism::functions
