#include "python/native/arrow/arrays.h"

#include <cstring>
#include <memory>

#include "python/native/arrow/buffer.h"

namespace asterism::python {
namespace {

using Type = NativeValue::Type;

/// A reader may move a child away, and then marks it as released.
template <class Structure>
struct Children {
  explicit Children(size_t count) : each(count) {
    for (Structure& child : each) pointers.push_back(&child);
  }
  Children(const Children&) = delete;
  Children& operator=(const Children&) = delete;
  ~Children() {
    for (Structure& child : each) {
      if (child.release != nullptr) child.release(&child);
    }
  }

  std::vector<Structure> each;
  std::vector<Structure*> pointers;
};

std::string format_of(const ColumnType& type) {
  if (!type.native) return "U";
  switch (*type.native) {
    case Type::boolean: return "b";
    case Type::integer: return "l";
    case Type::decimal: return "d:38," + std::to_string(type.scale);
    case Type::float32: return "f";
    case Type::float64: return "g";
    case Type::date: return "tdD";
    case Type::time: return "ttu";
    case Type::local_date_time: return "tsu:";
    case Type::date_time: return "tsu:UTC";
  }
  throw Error(ErrorKind::internal, "a column has an unknown type");
}

/// The same terms, but each one's `shown_text` is in the syntax of N-Triples. It has no rows.
Batch spelled_out(const Batch& batch) {
  Batch spelled;
  for (uint32_t cell = Batch::unbound + 1; cell < batch.terms.size(); ++cell) {
    const size_t offset = spelled.text.size();
    append_term(spelled.text, batch.term(cell));
    spelled.terms.push_back({offset, spelled.text.size() - offset});
  }
  spelled.text.append(Batch::padding, 0);
  return spelled;
}

/// The buffers of one column of one batch.
class ColumnBuffers {
 public:
  ColumnBuffers(const Batch& batch, size_t column) : cells_(batch.rows) {
    for (size_t row = 0; row < batch.rows; ++row) {
      cells_[row] = batch.cell(row, column);
      nulls_ += cells_[row] == Batch::unbound;
    }
    if (nulls_ == 0) {
      pointers_.push_back(nullptr);
    } else {
      add_bits([](uint32_t cell) { return cell != Batch::unbound; });
    }
  }

  void add_texts(const Batch& texts) {
    auto* offset = add<int64_t>(cells_.size() + 1);
    int64_t size = *offset = 0;
    for (const uint32_t cell : cells_) *++offset = size += texts.shown_text(cell).size();
    char* out = add<char>(size + Batch::padding);
    for (const uint32_t cell : cells_) {
      const std::string_view text = texts.shown_text(cell);
      // A copy of a fixed size needs no call.
      if (text.size() <= Batch::padding) {
        std::memcpy(out, text.data(), Batch::padding);
      } else {
        std::memcpy(out, text.data(), text.size());
      }
      out += text.size();
    }
  }

  void add_values(const Batch& batch, const ColumnType& type) {
    const auto whole = [](const NativeValue& value) { return value.whole; };
    const auto floating = [](const NativeValue& value) { return *value.floating; };
    const auto scaled = [&](const NativeValue& value) {
      __int128_t number = value.whole;
      for (int scale = value.scale; scale < type.scale; ++scale) number *= 10;
      return number;
    };
    switch (*type.native) {
      case Type::boolean:
        return add_bits([&](uint32_t cell) { return cell != Batch::unbound && native_value(batch.term(cell))->whole; });
      case Type::decimal: return add_numbers<__int128_t>(batch, scaled);
      case Type::float32: return add_numbers<float>(batch, floating);
      case Type::float64: return add_numbers<double>(batch, floating);
      case Type::date: return add_numbers<int32_t>(batch, whole);
      case Type::integer:
      case Type::time:
      case Type::local_date_time:
      case Type::date_time: return add_numbers<int64_t>(batch, whole);
    }
  }

  static ArrowArray into_array(std::unique_ptr<ColumnBuffers> column) {
    ArrowArray array{.length = static_cast<int64_t>(column->cells_.size()),
                     .null_count = column->nulls_,
                     .n_buffers = static_cast<int64_t>(column->pointers_.size()),
                     .buffers = column->pointers_.data()};
    column->cells_ = std::vector<uint32_t>();
    give_content(array, column.release());
    return array;
  }

 private:
  template <class Element>
  Element* add(size_t count) {
    void* const data = buffers_.emplace_back(allocate_buffer(count * sizeof(Element))).get();
    pointers_.push_back(data);
    return static_cast<Element*>(data);
  }

  template <class Test>
  void add_bits(const Test& is_set) {
    const size_t bytes = (cells_.size() + 7) / 8;
    auto* const bits = static_cast<uint8_t*>(std::memset(add<uint8_t>(bytes), 0, bytes));
    for (size_t row = 0; row < cells_.size(); ++row) bits[row / 8] |= is_set(cells_[row]) << row % 8;
  }

  /// Each of the batch's terms is parsed once.
  template <class Number, class Convert>
  void add_numbers(const Batch& batch, const Convert& convert) {
    std::vector<std::optional<Number>> known(batch.terms.size());
    known[Batch::unbound] = 0;
    auto* out = add<Number>(cells_.size());
    for (const uint32_t cell : cells_) {
      if (!known[cell]) known[cell] = static_cast<Number>(convert(*native_value(batch.term(cell))));
      *out++ = *known[cell];
    }
  }

  std::vector<uint32_t> cells_;
  int64_t nulls_ = 0;
  std::vector<Buffer> buffers_;
  std::vector<const void*> pointers_;
};

}  // namespace

ArrowSchema make_schema(const TableLayout& layout) {
  struct FieldTexts {
    std::string format, name;
  };
  auto fields = std::make_unique<Children<ArrowSchema>>(layout.names.size());
  for (size_t column = 0; column < layout.names.size(); ++column) {
    auto* const texts = new FieldTexts{format_of(layout.types[column]), layout.names[column]};
    fields->each[column] = {
        .format = texts->format.c_str(), .name = texts->name.c_str(), .flags = ArrowSchema::nullable};
    give_content(fields->each[column], texts);
  }
  ArrowSchema schema{.format = "+s",
                     .name = "",
                     .n_children = static_cast<int64_t>(layout.names.size()),
                     .children = fields->pointers.data()};
  give_content(schema, fields.release());
  return schema;
}

ArrowArray make_record_batch(const Batch& batch, const TableLayout& layout) {
  auto columns = std::make_unique<Children<ArrowArray>>(batch.columns);
  const Batch spelled = layout.is_exact ? spelled_out(batch) : Batch();
  for (size_t column = 0; column < batch.columns; ++column) {
    auto buffers = std::make_unique<ColumnBuffers>(batch, column);
    if (layout.types[column].native) {
      buffers->add_values(batch, layout.types[column]);
    } else {
      buffers->add_texts(layout.is_exact ? spelled : batch);
    }
    columns->each[column] = ColumnBuffers::into_array(std::move(buffers));
  }
  static const void* no_validity = nullptr;
  ArrowArray rows{.length = static_cast<int64_t>(batch.rows),
                  .n_buffers = 1,
                  .n_children = static_cast<int64_t>(batch.columns),
                  .buffers = &no_validity,
                  .children = columns->pointers.data()};
  give_content(rows, columns.release());
  return rows;
}

}  // namespace asterism::python
