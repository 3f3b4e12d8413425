#include "codegen/access/directory.h"

#include "index/key_directory.h"

namespace asterism::codegen {

Directory::Directory(Reg address, size_t id_bytes)
    : keys{address.pointer_at(offsetof(KeyDirectory, keys)).named("keys"), id_bytes},
      key_count(address.word_at(offsetof(KeyDirectory, key_count)).named("key_count")),
      ranks_(address.pointer_at(offsetof(KeyDirectory, ranks)).named("ranks")),
      rank_words_(address.word_at(offsetof(KeyDirectory, rank_words)).named("rank_words")),
      first_key_(address.word_at(offsetof(KeyDirectory, first_key)).named("first_key")) {}

Reg Directory::find(Reg key, const Label& absent, const Label::Values& values) const {
  Emitter& emit = key.emitter();
  const Label unranked(emit, "seek.unranked");
  const Label found(emit, "seek.found");
  const Reg offset = key - first_key_;
  unranked.jump_if(offset >> 5 >= rank_words_);
  const RankWord rank(ranks_, offset);
  absent.jump_unless(rank.is_key(), values);
  found.jump({rank.keys_before()});

  unranked.enter();
  absent.jump_if(differ(rank_words_, 0), values);
  const Reg position = keys.lower_bound(emit.word(0), key_count, key);
  absent.jump_if(equal(position, key_count), values);
  absent.jump_if(differ(keys[position], key), values);
  return found.fall_in({position}).front().named("key_number");
}

}  // namespace asterism::codegen
