#pragma once

#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

#include <boost/pfr/core.hpp>

#include "frontend/error.h"

// The encoding of messages between ranks of the same build: scalars, strings, vectors, optionals, variants and
// plain structs of them, field by field.
namespace asterism {
namespace bytes_detail {

template <class T, template <class...> class Template>
inline constexpr bool is_a = false;
template <template <class...> class Template, class... Arguments>
inline constexpr bool is_a<Template<Arguments...>, Template> = true;

template <class T>
concept Scalar = std::is_arithmetic_v<T> || std::is_enum_v<T>;

}  // namespace bytes_detail

template <class T>
void append_bytes(std::string& out, const T& value) {
  using namespace bytes_detail;
  if constexpr (Scalar<T>) {
    out.append(reinterpret_cast<const char*>(&value), sizeof value);
  } else if constexpr (std::is_same_v<T, std::string> || is_a<T, std::vector>) {
    append_bytes(out, uint64_t{value.size()});
    if constexpr (Scalar<typename T::value_type>) {
      out.append(reinterpret_cast<const char*>(value.data()), value.size() * sizeof(typename T::value_type));
    } else {
      for (const auto& element : value) append_bytes(out, element);
    }
  } else if constexpr (is_a<T, std::optional>) {
    append_bytes(out, value.has_value());
    if (value) append_bytes(out, *value);
  } else if constexpr (is_a<T, std::variant>) {
    append_bytes(out, uint64_t{value.index()});
    std::visit([&](const auto& alternative) { append_bytes(out, alternative); }, value);
  } else if constexpr (!std::is_empty_v<T>) {
    boost::pfr::for_each_field(value, [&](const auto& field) { append_bytes(out, field); });
  }
}

/// Reads back what append_bytes wrote.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  bool at_end() const { return rest_.empty(); }

  template <class T>
  T read() {
    using namespace bytes_detail;
    T value{};
    if constexpr (Scalar<T>) {
      copy_to(&value, sizeof value);
    } else if constexpr (std::is_same_v<T, std::string> || is_a<T, std::vector>) {
      const auto size = read<uint64_t>();
      require(size <= rest_.size());
      value.resize(size);
      if constexpr (Scalar<typename T::value_type>) {
        copy_to(value.data(), size * sizeof(typename T::value_type));
      } else {
        for (auto& element : value) element = read<typename T::value_type>();
      }
    } else if constexpr (is_a<T, std::optional>) {
      if (read<bool>()) value = read<typename T::value_type>();
    } else if constexpr (is_a<T, std::variant>) {
      read_alternative(value, read<uint64_t>());
    } else if constexpr (!std::is_empty_v<T>) {
      boost::pfr::for_each_field(value, [&]<class Field>(Field& field) { field = read<Field>(); });
    }
    return value;
  }

 private:
  static void require(bool holds) {
    if (!holds) throw Error(ErrorKind::internal, "an encoded message is damaged");
  }

  void copy_to(void* target, size_t size) {
    require(size <= rest_.size());
    if (size != 0) std::memcpy(target, rest_.data(), size);
    rest_.remove_prefix(size);
  }

  template <class... Alternatives>
  void read_alternative(std::variant<Alternatives...>& value, uint64_t index) {
    uint64_t position = 0;
    require(((position++ == index && (value = read<Alternatives>(), true)) || ...));
  }

  std::string_view rest_;
};

template <class T>
std::string to_bytes(const T& value) {
  std::string out;
  append_bytes(out, value);
  return out;
}

template <class T>
T from_bytes(std::string_view bytes) {
  return ByteReader(bytes).read<T>();
}

}  // namespace asterism
