#include "codegen/access/packed_reader.h"

#include <bit>

namespace asterism::codegen {

PackedReader::PackedReader(Reg address, const KnownShape& shape, Kind kind, std::string_view name)
    : whole_bytes_(shape ? shape->bits % 8 == 0 : kind.whole_bytes),
      data_(address.pointer_at(offsetof(PackedArray, data)).named(name)) {
  Emitter& emit = address.emitter();
  const auto load = [&](size_t offset, const char* part) {
    return address.word_at(offset).named(std::string(name) + part);
  };
  base_ = !shape || shape->has_base ? load(offsetof(PackedArray, base), ".base") : emit.word(0);
  if (shape) {
    known_bits_ = shape->bits;
    bits_ = emit.word(shape->bits);
    mask_ = emit.word(low_bits(shape->bits));
    slope_mask_ = emit.word(shape->has_slope ? UINT64_MAX : 0);
  } else {
    bits_ = load(offsetof(PackedArray, bits), ".bits");
    mask_ = load(offsetof(PackedArray, mask), ".mask");
    slope_mask_ = kind.may_slope ? emit.word(0) - load(offsetof(PackedArray, slope), ".slope") : emit.word(0);
  }
  if (whole_bytes_) bytes_ = bits_ >> 3;
}

PackedReader PackedReader::of_bytes(Reg data, Reg bytes) {
  Emitter& emit = data.emitter();
  PackedReader reader;
  reader.data_ = data;
  reader.bytes_ = bytes;
  reader.bits_ = bytes << 3;
  reader.mask_ = (emit.word(1) << reader.bits_) - 1;
  reader.base_ = reader.slope_mask_ = emit.word(0);
  return reader;
}

PackedReader PackedReader::at(Reg data) const {
  PackedReader moved = *this;
  moved.data_ = data;
  return moved;
}

Reg PackedReader::field(Reg index) const {
  if (known_bits_ == 0) return index.emitter().word(0);
  if (known_bits_ && whole_bytes_ && std::has_single_bit(*known_bits_)) return data_.element(index, *known_bits_ / 8);
  // A shorter load crosses fewer cache lines. A field that begins inside a byte takes up to 7 bits more.
  const size_t loaded = known_bits_ && *known_bits_ <= 25 ? sizeof(uint32_t) : sizeof(uint64_t);
  if (whole_bytes_) return data_.unaligned_at(index * bytes_, loaded) & mask_;
  const Reg bit = index * bits_;
  return data_.unaligned_at(bit >> 3, loaded) >> (bit & 7) & mask_;
}

Reg PackedReader::operator[](Input index) const {
  const Reg position = index.in(data_.emitter());
  const Reg frame = base_ + (position & slope_mask_);
  return field(position) + frame;
}

Reg PackedReader::difference(Reg earlier, Reg later) const {
  const Reg first = field(earlier);
  const Reg fields = field(later) - first;
  return fields + ((later - earlier) & slope_mask_);
}

Reg PackedReader::step_from(Reg index) const {
  const Reg first = field(index);
  return field(index + 1) - first + (slope_mask_ & 1);
}

}  // namespace asterism::codegen
