// One batch on several GPUs, or on several ranks. Tasks are independent, so how they are dealt changes
// nothing.
#include <deque>
#include <future>

#include "device/select.hpp"
#include "support/archive.hpp"

namespace modcsa {
namespace {

/// For each batch, the outcomes of its tasks.
using Outcomes = std::vector<std::vector<Outcome>>;

/// The tasks of all batches are dealt in turn.
class Sharing : public Backend {
 public:
  Outcomes run_all(std::span<const Batch* const> batches, const Stop& stop) final {
    std::vector<Outcomes> shares = run_shares(batches, stop);
    Outcomes outcomes(batches.size());
    std::size_t dealt = 0;
    for (std::size_t batch = 0; batch < batches.size(); ++batch) {
      for (std::size_t task = 0; task < batches[batch]->tasks.size(); ++task)
        outcomes[batch].push_back(std::move(shares[dealt++ % shares.size()][batch][task / shares.size()]));
    }
    return outcomes;
  }
  SearchGraph contract(const SearchGraph& graph, const Partition& pieces) final {
    return parts_.front()->contract(graph, pieces);
  }
  std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) final {
    return parts_.front()->multiply(graph, vector);
  }
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means) final {
    parts_.front()->anneal(graph, sweeps, means);
  }
  [[nodiscard]] std::string name() const final {
    std::string names;
    for (const auto& part : parts_) names += (names.empty() ? "" : ",") + part->name();
    return names;
  }

 protected:
  virtual std::vector<Outcomes> run_shares(std::span<const Batch* const> batches, const Stop& stop) = 0;

  static Outcomes run_share(Backend& part, std::span<const Batch* const> batches, std::size_t index,
                            std::size_t count, const Stop& stop) {
    std::deque<Batch> shares;
    std::vector<const Batch*> listed;
    std::size_t dealt = 0;
    for (const Batch* batch : batches) {
      Batch& share = shares.emplace_back(*batch);
      share.tasks.clear();
      for (const Task& task : batch->tasks) {
        if (dealt++ % count == index) share.tasks.push_back(task);
      }
      listed.push_back(&share);
    }
    return part.run_all(listed, stop);
  }

  std::vector<Backend*> parts_;
};

/// Each batch goes to the queue that holds the fewest tasks.
class DealtQueue final : public Queue {
 public:
  explicit DealtQueue(std::span<Backend* const> devices) : loads_(devices.size()) {
    for (Backend* device : devices) queues_.push_back(device->open_queue());
  }

  void push(const Ticket& ticket) override {
    const auto lightest = std::ranges::min_element(loads_);
    *lightest += ticket.batch->tasks.size();
    queues_[lightest - loads_.begin()]->push(ticket);
  }
  std::vector<Ticket> advance(const Stop& stop) override {
    std::vector<Ticket> ended;
    for (std::size_t index = 0; index < queues_.size(); ++index) {
      for (const Ticket& ticket : queues_[index]->advance(stop)) {
        loads_[index] -= ticket.batch->tasks.size();
        ended.push_back(ticket);
      }
    }
    return ended;
  }
  [[nodiscard]] Clock::time_point due() const override { return queues_.front()->due(); }

 private:
  std::vector<std::unique_ptr<Queue>> queues_;
  std::vector<std::size_t> loads_;
};

class Devices final : public Sharing {
 public:
  explicit Devices(std::vector<std::unique_ptr<Backend>> devices) : devices_(std::move(devices)) {
    for (const auto& device : devices_) parts_.push_back(device.get());
  }
  std::unique_ptr<Queue> open_queue() override { return std::make_unique<DealtQueue>(parts_); }

 private:
  std::vector<Outcomes> run_shares(std::span<const Batch* const> batches, const Stop& stop) override {
    std::vector<std::future<Outcomes>> pending;
    pending.reserve(parts_.size());
    for (std::size_t index = 0; index < parts_.size(); ++index) {
      pending.push_back(std::async(std::launch::async, [&, index] {
        return run_share(*parts_[index], batches, index, parts_.size(), stop);
      }));
    }
    std::vector<Outcomes> shares;
    shares.reserve(pending.size());
    for (auto& share : pending) shares.push_back(share.get());
    return shares;
  }

  std::vector<std::unique_ptr<Backend>> devices_;
};

class Ranks final : public Sharing {
 public:
  Ranks(Backend& own, Team& team) : team_(team) { parts_.push_back(&own); }

 private:
  std::vector<Outcomes> run_shares(std::span<const Batch* const> batches, const Stop& stop) override {
    std::vector<Outcomes> shares(team_.size());
    shares[team_.rank()] = run_share(*parts_.front(), batches, team_.rank(), shares.size(), stop);
    Archive sent;
    sent(shares[team_.rank()]);
    const std::vector<std::string> received = team_.all_gather(sent.bytes());
    for (int rank = 0; rank < team_.size(); ++rank) {
      Archive archive(received[rank]);
      if (rank != team_.rank()) archive(shares[rank]);
    }
    return shares;
  }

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
