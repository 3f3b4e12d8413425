#include "runtime/transport/doorbells.h"

#include <linux/futex.h>
#include <sys/shm.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <random>

#include "frontend/bytes.h"

namespace asterism {

Doorbells::Doorbells(uint32_t rank, uint32_t ranks)
    : rank_(rank), ranks_(ranks), private_(std::make_unique<Bell[]>(ranks)), bells_(private_.get()) {}

Doorbells::~Doorbells() {
  if (bells_ != private_.get()) shmdt(bells_);
}

Doorbells::Bell* Doorbells::attach(int segment) const {
  shmid_ds status{};
  if (shmctl(segment, IPC_STAT, &status) != 0 || status.shm_segsz != ranks_ * sizeof(Bell)) return nullptr;
  void* const memory = shmat(segment, nullptr, 0);
  return reinterpret_cast<intptr_t>(memory) == -1 ? nullptr : static_cast<Bell*>(memory);
}

std::string Doorbells::share() {
  std::random_device random;
  const Invitation invitation{shmget(IPC_PRIVATE, ranks_ * sizeof(Bell), 0600), uint64_t{random()} << 32 | random()};
  Bell* const shared = attach(invitation.segment);
  // Linux lets others attach until the last has left, and no kill can then leave the segment behind.
  shmctl(invitation.segment, IPC_RMID, nullptr);
  if (shared == nullptr) return to_bytes(Invitation{});
  shared->token = invitation.token;
  shared->members = 1;
  bells_ = shared;
  return to_bytes(invitation);
}

void Doorbells::join(std::string_view invitation) {
  const auto [segment, token] = from_bytes<Invitation>(invitation);
  Bell* const shared = attach(segment);
  if (shared == nullptr) return;
  if (shared->token != token) {
    shmdt(shared);
    return;
  }
  bells_ = shared;
  ++shared->members;
}

bool Doorbells::reach_all() const { return bells_.load()->members == ranks_; }

void Doorbells::ring(uint32_t rank) {
  Bell& bell = bells_[rank];
  ++bell.rings;
  if (bell.sleepers != 0 && bell.pollers == 0) syscall(SYS_futex, &bell.rings, FUTEX_WAKE, 1, nullptr, nullptr, 0);
}

uint32_t Doorbells::rings() const { return bells_[rank_].rings; }

void Doorbells::sleep(uint32_t seen_rings, std::chrono::nanoseconds longest) {
  Bell& bell = bells_[rank_];
  const auto seconds = std::chrono::floor<std::chrono::seconds>(longest);
  const timespec timeout{seconds.count(), (longest - seconds).count()};
  ++bell.sleepers;
  syscall(SYS_futex, &bell.rings, FUTEX_WAIT, seen_rings, &timeout, nullptr, 0);
  --bell.sleepers;
}

void Doorbells::note_polling(bool begins) { begins ? ++bells_[rank_].pollers : --bells_[rank_].pollers; }

}  // namespace asterism
