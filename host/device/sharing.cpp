// Several GPUs, or several ranks, as one back end. Tasks are independent, so how they are dealt changes
// nothing.
#include <deque>
#include <list>

#include "device/select.hpp"
#include "support/archive.hpp"

namespace modcsa {
namespace {

/// Part of a batch, with outcomes of its own.
struct Share {
  Ticket whole;
  std::vector<std::size_t> places{};  ///< Of its tasks in the whole batch.
  Batch batch{};
  std::vector<Outcome> outcomes{};

  Share(const Ticket& whole, std::size_t first, std::size_t stride) : whole(whole), batch(*whole.batch) {
    batch.tasks.clear();
    for (std::size_t place = first; place < whole.batch->tasks.size(); place += stride) {
      places.push_back(place);
      batch.tasks.push_back(whole.batch->tasks[place]);
    }
    outcomes.resize(places.size());
  }
  [[nodiscard]] Ticket ticket() { return {&batch, outcomes.data(), this}; }
  void hand_back() {
    for (std::size_t index = 0; index < places.size(); ++index)
      whole.outcomes[places[index]] = std::move(outcomes[index]);
  }
};

/// A batch is dealt to the queues that hold the fewest tasks.
class DealtQueue final : public Queue {
 public:
  explicit DealtQueue(std::span<Backend* const> devices) : loads_(devices.size()) {
    for (Backend* device : devices) queues_.push_back(device->open_queue());
  }

  std::vector<Ticket> advance(std::vector<Ticket> fresh, const Stop& stop) override {
    std::vector<std::vector<Ticket>> dealt(queues_.size());
    for (const Ticket& ticket : fresh) {
      const std::size_t parts = std::clamp<std::size_t>(ticket.batch->tasks.size(), 1, queues_.size());
      for (std::size_t part = 0; part < parts; ++part) {
        Share& share = shares_.emplace_back(ticket, part, parts);
        const auto lightest = std::ranges::min_element(loads_);
        *lightest += share.places.size();
        dealt[lightest - loads_.begin()].push_back(share.ticket());
      }
    }
    std::vector<Ticket> ended;
    for (std::size_t index = 0; index < queues_.size(); ++index) {
      for (const Ticket& ticket : queues_[index]->advance(std::move(dealt[index]), stop)) {
        auto* const share = static_cast<Share*>(ticket.owner);
        const Ticket whole = share->whole;
        loads_[index] -= share->places.size();
        share->hand_back();
        shares_.remove_if([&](const Share& other) { return &other == share; });
        if (std::ranges::none_of(shares_,
                                 [&](const Share& other) { return other.whole.batch == whole.batch; }))
          ended.push_back(whole);
      }
    }
    return ended;
  }
  [[nodiscard]] Clock::time_point due() const override { return queues_.front()->due(); }

 private:
  std::list<Share> shares_;  ///< It outlives the queues, which point into it.
  std::vector<std::unique_ptr<Queue>> queues_;
  std::vector<std::size_t> loads_;
};

/// The tasks of all batches are dealt to the ranks in turn, and every rank gets every outcome.
class RankQueue final : public Queue {
 public:
  RankQueue(Backend& own, Team& team) : own_(own.open_queue()), team_(team) {}

  std::vector<Ticket> advance(std::vector<Ticket> fresh, const Stop& stop) override {
    // A round lasts as long as its longest task. So generations wait until no shorter task is left, and are
    // then run together.
    const auto is_long = [](const Ticket& ticket) { return ticket.batch->is_generation(); };
    std::ranges::copy_if(fresh, std::back_inserter(generations_), is_long);
    std::erase_if(fresh, is_long);
    if (fresh.empty()) fresh.swap(generations_);
    // Tasks of one kind take about as long, so each rank gets its part of each kind.
    std::ranges::stable_sort(fresh, {}, [](const Ticket& ticket) {
      return ticket.batch->steps.empty() ? Action::kQuench : ticket.batch->steps.front().action;
    });
    std::deque<Share> own = shares_of(team_.rank(), fresh);
    std::vector<Ticket> tickets;
    tickets.reserve(own.size());
    for (Share& share : own) tickets.push_back(share.ticket());
    drain(*own_, std::move(tickets), stop);
    Archive sent;
    for (Share& share : own) sent(share.outcomes);
    const std::vector<std::string> received = team_.all_gather(sent.bytes());
    for (int rank = 0; rank < team_.size(); ++rank) {
      Archive archive(received[rank]);
      for (Share& share : shares_of(rank, fresh)) {
        archive(share.outcomes);
        share.hand_back();
      }
    }
    return fresh;
  }

 private:
  [[nodiscard]] std::deque<Share> shares_of(std::size_t rank, const std::vector<Ticket>& tickets) const {
    const std::size_t ranks = team_.size();
    std::deque<Share> shares;
    std::size_t dealt = 0;
    for (const Ticket& ticket : tickets) {
      shares.emplace_back(ticket, (rank + ranks - dealt % ranks) % ranks, ranks);
      dealt += ticket.batch->tasks.size();
    }
    return shares;
  }

  std::unique_ptr<Queue> own_;
  Team& team_;
  std::vector<Ticket> generations_;
};

/// Mean field is left to the first of its parts.
class Sharing : public Backend {
 public:
  std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) final {
    return parts_.front()->multiply(graph, vector);
  }
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means,
              const Meanwhile& meanwhile) final {
    parts_.front()->anneal(graph, sweeps, means, meanwhile);
  }
  [[nodiscard]] std::string name() const final {
    std::string names;
    for (const auto& part : parts_) names += (names.empty() ? "" : ",") + part->name();
    return names;
  }

 protected:
  std::vector<Backend*> parts_;
};

class Devices final : public Sharing {
 public:
  explicit Devices(std::vector<std::unique_ptr<Backend>> devices) : devices_(std::move(devices)) {
    for (const auto& device : devices_) parts_.push_back(device.get());
  }
  std::unique_ptr<Queue> open_queue() override { return std::make_unique<DealtQueue>(parts_); }

 private:
  std::vector<std::unique_ptr<Backend>> devices_;
};

class Ranks final : public Sharing {
 public:
  Ranks(Backend& own, Team& team) : team_(team) { parts_.push_back(&own); }
  [[nodiscard]] Pace pace() const override { return Pace::kInStep; }
  Backend& on_own_rank() override { return *parts_.front(); }
  std::unique_ptr<Queue> open_queue() override { return std::make_unique<RankQueue>(*parts_.front(), team_); }

 private:
  Team& team_;
};

}  // namespace

std::unique_ptr<Backend> share_among_devices(std::vector<std::unique_ptr<Backend>> devices) {
  return std::make_unique<Devices>(std::move(devices));
}

std::unique_ptr<Backend> share_among_ranks(Backend& own, Team& team) {
  return std::make_unique<Ranks>(own, team);
}

}  // namespace modcsa
