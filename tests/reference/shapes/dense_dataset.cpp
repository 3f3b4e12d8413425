#include "tests/reference/shapes/dense_dataset.h"

#include "tests/reference/random/dice.h"
#include "tests/reference/shapes/term_pools.h"
#include "tests/support/scratch_folder.h"

namespace asterism::reference {
namespace {

class DenseDatasetMaker {
 public:
  explicit DenseDatasetMaker(uint64_t seed) : dice_(seed), is_plain_(dice_.percent(20)) {
    const size_t count = dice_.percent(20) ? dice_.between(18, 26) : dice_.between(6, 12);
    for (size_t i = 0; i < count; ++i) nodes_.push_back(cat({":n", std::to_string(i)}));
    if (is_plain_) return;
    for (int i = 0; i < 2; ++i) nodes_.push_back(dice_.pick(pools_of(Domain::node)[1]));
    for (size_t i = dice_.below(3); i > 0; --i) nodes_.push_back(cat({"_:b", std::to_string(i)}));
  }

  std::string make(Graphs graphs) {
    add_edges(":p", dice_.between(2, 3));
    add_edges(":q", 1);
    add_owners_and_classes();
    for (const Domain domain : {Domain::number, Domain::time, Domain::text, Domain::any}) {
      for (const std::string& property : properties_of(domain)) add_values(property, domain);
    }
    std::string trig = random_prologue();
    for (const std::string& triple : triples_) trig += triple;
    if (graphs == Graphs::named_too) trig += cat({named_graph(":g0", 60), named_graph(":g1", 40)});
    return trig;
  }

 private:
  void add(const std::string& subject, const std::string& property, const std::string& object) {
    triples_.push_back(cat({subject, " ", property, " ", object, " .\n"}));
  }

  void add_edges(const std::string& property, size_t degree) {
    const size_t symmetry = dice_.percent(30) ? 100 : 15;
    for (const std::string& node : nodes_) {
      if (dice_.percent(80)) add(nodes_[0], property, node);
      if (dice_.percent(50)) add(node, property, nodes_[0]);
      for (size_t i = dice_.below(2 * degree); i > 0; --i) {
        const std::string other = dice_.pick(nodes_);
        add(node, property, other);
        if (dice_.percent(symmetry)) add(other, property, node);
      }
    }
    if (!is_plain_ && dice_.percent(20)) add(nodes_[1], property, dice_.pick(pools_of(Domain::node).back()));
  }

  void add_owners_and_classes() {
    for (const std::string& node : nodes_) {
      if (dice_.percent(90)) add(node, ":r", nodes_[dice_.below(4)]);
      if (dice_.percent(70)) add(node, "a", ":A");
      if (dice_.percent(30)) add(node, "a", ":B");
    }
    add(dice_.pick(nodes_), "a", ":C");
  }

  /// Few enough terms that equal ones come up.
  TermPool palette(Domain domain) {
    const std::vector<TermPool>& pools = pools_of(domain);
    if (is_plain_ || dice_.percent(15)) return pools[0];
    TermPool terms;
    const size_t types = dice_.percent(25) ? 1 : dice_.between(2, pools.size());
    for (size_t type = 0; type < std::min<size_t>(types, 8); ++type) {
      const TermPool& pool = pools[type == 1 ? 0 : dice_.below(pools.size())];
      for (size_t i = 0; i < 2 + 8 / types; ++i) terms.push_back(dice_.pick(pool));
    }
    return terms;
  }

  void add_values(const std::string& property, Domain domain) {
    const TermPool terms = palette(domain);
    const size_t most = dice_.between(1, 3);
    for (const std::string& node : nodes_) {
      if (dice_.percent(15)) continue;
      for (size_t i = dice_.between(1, most); i > 0; --i) add(node, property, dice_.pick(terms));
    }
  }

  /// Most of its triples are in the other graphs too.
  std::string named_graph(const std::string& name, size_t share) {
    std::string trig = name + " {\n";
    for (const std::string& triple : triples_) {
      if (dice_.percent(share)) trig += triple;
    }
    return cat({trig, dice_.pick(nodes_), " :p :o . :o :num 6 ; :str 'abd' .\n}\n"});
  }

  Dice dice_;
  bool is_plain_;  ///< The store then has only the first pool of each domain.
  std::vector<std::string> nodes_;
  std::vector<std::string> triples_;
};

}  // namespace

RandomDataset dense_dataset(uint64_t seed, Graphs graphs) {
  const std::string trig = DenseDatasetMaker(seed).make(graphs);
  const ScratchFolder folder;
  return {trig, read_quads({{folder.write("dense.trig", trig)}})};
}

}  // namespace asterism::reference
