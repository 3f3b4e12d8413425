#include "tests/reference/shapes/shape.h"

#include "tests/reference/random/random_dataset.h"

namespace asterism::reference {
namespace {

std::string draw_term(Domain domain, Dice& dice) {
  if (dice.percent(6)) {
    if (domain == Domain::node) return ":absent";
    if (domain == Domain::time) return "'2020-01-01T06:00:00Z'^^xsd:dateTime";
    return domain == Domain::text ? "'aa'" : dice.one_of({"6", "2.25", "0.75e0", "-100", "100"});
  }
  const std::vector<TermPool>& pools = pools_of(dice.percent(4) ? Domain::any : domain);
  return dice.pick(pools[dice.percent(domain == Domain::node ? 88 : 45) ? 0 : dice.below(pools.size())]);
}

Domain narrowed(Domain domain, Dice& dice) {
  return domain == Domain::any ? static_cast<Domain>(dice.below(4)) : domain;
}

std::string draw_text(Domain domain, Dice& dice) {
  switch (narrowed(domain, dice)) {
    case Domain::node:
      return cat({"'http://example.org/", dice.one_of({"n0", "n1", "n1", "n2", "n", "p", "num", "né", "absent"}), "'"});
    case Domain::number: return dice.one_of({"'1'", "'1'", "'2'", "'01'", "'0.1'", "'1.0'", "'NaN'", "'1'@en", "1"});
    case Domain::time: return dice.one_of({"'2020-01-01'", "'2020-01-01T00:00:00Z'", "'2020-01-02'", "'2020'"});
    default: return draw_term(Domain::text, dice);
  }
}

/// Without quotes.
std::string draw_start(Domain domain, Dice& dice) {
  if (dice.percent(10)) return dice.one_of({"", "zz", "h", "t"});
  switch (narrowed(domain, dice)) {
    case Domain::node:
      return cat({"http://example.org/", dice.one_of({"", "n", "n", "n1", "n1", "n2", "N", "né", "s", "o"})});
    case Domain::number: return dice.one_of({"1", "1", "0", "-", "2", "0.1", "1677721", "+"});
    case Domain::time: return dice.one_of({"2020", "2020-01-01", "2020-01-01T0", "201", "-"});
    default: return dice.one_of({"a", "a", "a", "ab", "ab", "A", "b", "é", "aé", "abc", "a.", "1"});
  }
}

/// Many of these begin like a prefix and are none.
std::string draw_pattern(Domain domain, Dice& dice) {
  std::string start = draw_start(domain, dice);
  if (start.empty() || start == "+") start = "[+a]";
  if (dice.percent(12)) return cat({"'", start, dice.one_of({"", "$", "|^b"}), "'"});
  if (dice.percent(12)) return cat({"'^(", start, dice.one_of({")", "|b)", ")?b", ")+", "|)c", ")*$"}), "'"});
  if (dice.percent(35)) return cat({"'^", start, "'"});
  return cat({"'^", start, dice.one_of({"$",    "?",  "*",  "+",   "{0}", "{0,1}b", "{2}",  "*?c",   ".",     ".*",
                                        ".*c$", ".+", "|b", "|^b", "|1$", "[0-1b]", "[^b]", "(b|1)", "\\\\.", "b?$"}),
              "'"});
}

std::string draw_constant(const Hole& hole, Dice& dice) {
  using Kind = Hole::Kind;
  switch (hole.kind) {
    case Kind::term:
    case Kind::cell: return draw_term(hole.domain, dice);
    case Kind::property:
      return dice.percent(3) ? dice.one_of({":absent", ":any", ":any"}) : dice.pick(properties_of(hole.domain));
    case Kind::text: return draw_text(hole.domain, dice);
    case Kind::prefix: return cat({"'", draw_start(hole.domain, dice), dice.percent(10) ? "'@en" : "'"});
    case Kind::pattern: return draw_pattern(hole.domain, dice);
    case Kind::flags: return dice.one_of({"''", "'i'", "'i'", "'m'", "'s'", "'im'"});
    case Kind::width:
      if (dice.percent(70)) return dice.one_of({"1", "1", "2", "2", "3", "0"});
      return dice.one_of({"0.5", "0.1", "0.2", "1e0", "0.2e0", "'1'^^xsd:float", "-1", "'INF'^^xsd:double", "'1'"});
    case Kind::type: return dice.one_of({":A", ":A", ":A", ":B", ":B", ":B", ":C", ":absent"});
    case Kind::graph: return dice.one_of({":g0", ":g0", ":g0", ":g1", ":g1", ":g1", ":n1", ":absent"});
    case Kind::language:
      return dice.one_of({"'en'", "'en'", "'en'", "'de'", "''", "'*'", "'EN'", "'en-GB'", "'en-gb'", "'e'", "'en'@en"});
    case Kind::datatype:
      if (dice.percent(20)) return dice.one_of({"<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>", ":unit"});
      if (hole.domain == Domain::text) return dice.one_of({"xsd:string", "xsd:string", "xsd:token"});
      if (hole.domain == Domain::time) return dice.one_of({"xsd:dateTime", "xsd:date", "xsd:gYear"});
      return dice.one_of({"xsd:integer", "xsd:integer", "xsd:decimal", "xsd:double", "xsd:float", "xsd:int",
                          "xsd:boolean", "xsd:string"});
    case Kind::count: break;
  }
  return dice.one_of({"0", "1", "1", "2", "3", "3", "5", "8", "13", "40"});
}

void redraw(const Shape& shape, size_t index, Constants& constants, Dice& dice) {
  const Hole& hole = shape.holes[index];
  constants[index] = draw_constant(hole, dice);
  for (size_t earlier = 0; earlier < index; ++earlier) {
    const Hole& other = shape.holes[earlier];
    if (other.kind == hole.kind && other.domain == hole.domain && dice.percent(15))
      constants[index] = constants[earlier];
  }
}

}  // namespace

Constants draw_constants(const Shape& shape, Dice& dice) {
  Constants constants(shape.holes.size());
  for (size_t i = 0; i < constants.size(); ++i) redraw(shape, i, constants, dice);
  return constants;
}

Constants vary_constants(const Shape& shape, Constants constants, Dice& dice) {
  for (size_t i = 0; i < constants.size(); ++i) {
    const Hole::Kind kind = shape.holes[i].kind;
    const bool is_structure = kind == Hole::Kind::property || kind == Hole::Kind::count;
    if (dice.percent(is_structure ? 8 : 50)) redraw(shape, i, constants, dice);
  }
  return constants;
}

std::string hole_name(size_t index) { return cat({"$c", std::to_string(index)}); }

std::string filled(const Shape& shape, const Constants& constants) {
  std::string text = random_prologue();
  size_t done = 0;
  for (size_t at = 0; (at = shape.text.find("$c", done)) != std::string::npos;) {
    size_t digits = 0;
    const size_t index = std::stoul(shape.text.substr(at + 2, 4), &digits);
    text.append(shape.text, done, at - done).append(constants.at(index));
    done = at + 2 + digits;
  }
  return text.append(shape.text, done);
}

}  // namespace asterism::reference
