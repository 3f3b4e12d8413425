#include "optimizer/reuse/shape.h"

#include "frontend/bytes.h"
#include "frontend/values/term_order.h"

namespace asterism {
namespace {

/// Takes structs apart field by field, so that one which is added to the logical plan cannot be forgotten here.
class ShapeWriter {
 public:
  std::string bytes;

  void write(const Constant& constant) {
    append_bytes(bytes, constant.argument);
    if (constant.argument) {
      const TermClass term_class = classify(constant.term->view());
      append_bytes(bytes, term_class);
      if (term_class == TermClass::numeric) append_bytes(bytes, small_number(constant.term->view()).kind);
    } else {
      append_bytes(bytes, constant.id);
      if (constant.id == TermId::none) append_bytes(bytes, *constant.term);
    }
  }

  /// Its sets of variables follow from its form.
  void write(const LogicalRef& node) { write(node->form); }
  void write(const VariableSet& variables) { append_bytes(bytes, variables.list()); }
  void write(const std::string& text) { append_bytes(bytes, text); }

  template <class T>
  void write(const Box<T>& box) {
    write(*box);
  }

  template <class T>
  void write(const std::vector<T>& items) {
    append_bytes(bytes, items.size());
    for (const T& item : items) write(item);
  }

  template <class T>
  void write(const std::optional<T>& item) {
    append_bytes(bytes, item.has_value());
    if (item) write(*item);
  }

  template <class... Forms>
  void write(const std::variant<Forms...>& any) {
    append_bytes(bytes, static_cast<uint8_t>(any.index()));
    std::visit([this](const auto& form) { this->write(form); }, any);
  }

  template <class T>
  void write(const T& value) {
    if constexpr (std::is_scalar_v<T>) {
      append_bytes(bytes, value);
    } else {
      boost::pfr::for_each_field(value, [this](const auto& field) { this->write(field); });
    }
  }
};

}  // namespace

std::string shape_of(const LogicalQuery& query) {
  ShapeWriter writer;
  writer.write(query);
  return std::move(writer.bytes);
}

}  // namespace asterism
