#include "codegen/access/directory.h"

#include "index/key_directory.h"

namespace asterism::codegen {

Directory::Directory(Reg address, const DirectoryShape& shape)
    : keys(PackedReader(address.advanced(offsetof(KeyDirectory, keys), 1), shape.keys, {.may_slope = true}, "keys")
               .sorted()),
      key_count(address.word_at(offsetof(KeyDirectory, key_count)).named("key_count")),
      is_flat_(shape.is_flat),
      ranks_(address.pointer_at(offsetof(KeyDirectory, ranks)).named("ranks")),
      top_words_(address.word_at(offsetof(KeyDirectory, top_words)).named("top_words")),
      first_key_(address.word_at(offsetof(KeyDirectory, first_key)).named("first_key")),
      top_shift_(address.word_at(offsetof(KeyDirectory, top_shift)).named("top_shift")) {}

Reg Directory::find(Reg key, const Label& absent, const Label::Values& values) const {
  const Reg offset = key - first_key_;
  const Reg top = (is_flat_ ? offset : offset >> top_shift_) >> 5;
  absent.jump_if(top >= top_words_, values);
  const auto look_at = [&](Reg place, Reg bit) {
    const RankWord rank(ranks_, place, bit);
    absent.jump_unless(rank.is_key(), values);
    return rank.keys_before().named("key_number");
  };
  if (is_flat_) return look_at(top, offset);
  const Label descend(key.emitter(), "seek.level");
  descend.jump({top, top_shift_});
  const std::vector<Reg> level = descend.enter_loop();
  const Reg shift = level[1].named("seek.shift");
  const Reg place = look_at(level[0], offset >> shift);
  descend.jump_if(differ(shift, 0), {place, shift - KeyDirectory::level_bits});
  return place;
}

}  // namespace asterism::codegen
