#include "codegen/access/directory.h"

#include "index/key_directory.h"

namespace asterism::codegen {

Ranks survey_ranks(const Store& store, const std::function<KeyDirectory(const Shard&)>& directory_of) {
  bool all = true;
  bool none = true;
  for (uint32_t shard = 0; shard < store.shard_count(); ++shard) {
    if (!store.has_shard(static_cast<ShardId>(shard))) return Ranks::on_some;
    const KeyDirectory directory = directory_of(store.shard(static_cast<ShardId>(shard)));
    // Either way finds nothing in an empty directory.
    if (directory.key_count != 0) (directory.rank_words != 0 ? none : all) = false;
  }
  return all ? Ranks::on_all : none ? Ranks::on_none : Ranks::on_some;
}

Directory::Directory(Reg address, size_t id_bytes, Ranks ranked)
    : keys{address.pointer_at(offsetof(KeyDirectory, keys)).named("keys"), id_bytes},
      key_count(address.word_at(offsetof(KeyDirectory, key_count)).named("key_count")),
      ranked_(ranked),
      ranks_(address.pointer_at(offsetof(KeyDirectory, ranks)).named("ranks")),
      rank_words_(address.word_at(offsetof(KeyDirectory, rank_words)).named("rank_words")),
      first_key_(address.word_at(offsetof(KeyDirectory, first_key)).named("first_key")) {}

Reg Directory::find(Reg key, const Label& absent, const Label::Values& values) const {
  Emitter& emit = key.emitter();
  const Label unranked(emit, "seek.unranked");
  const Label found(emit, "seek.found");
  if (ranked_ == Ranks::on_none) {
    unranked.jump();
  } else {
    const Reg offset = key - first_key_;
    const Reg is_outside = (offset >> 5) >= rank_words_;
    ranked_ == Ranks::on_all ? absent.jump_if(is_outside, values) : unranked.jump_if(is_outside);
    const RankWord rank(ranks_, offset);
    absent.jump_unless(rank.is_key(), values);
    found.jump({rank.keys_before()});
  }
  if (unranked.enter_if_used()) {
    if (ranked_ == Ranks::on_some) absent.jump_if(differ(rank_words_, 0), values);
    const Reg position = keys.lower_bound(emit.word(0), key_count, key);
    absent.jump_if(equal(position, key_count), values);
    absent.jump_if(differ(keys[position], key), values);
    found.jump({position});
  }
  return found.enter().front().named("key_number");
}

}  // namespace asterism::codegen
