// One batch on several GPUs, or on several ranks. Tasks are independent, so how they are dealt changes
// nothing.
#include <future>

#include "device/select.hpp"
#include "support/archive.hpp"

namespace modcsa {
namespace {

class Sharing : public Backend {
 public:
  std::vector<Outcome> run(const Batch& batch, const Stop& stop) final {
    std::vector<std::vector<Outcome>> shares = run_shares(batch, stop);
    std::vector<Outcome> outcomes(batch.tasks.size());
    for (std::size_t task = 0; task < outcomes.size(); ++task)
      outcomes[task] = std::move(shares[task % shares.size()][task / shares.size()]);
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
  virtual std::vector<std::vector<Outcome>> run_shares(const Batch& batch, const Stop& stop) = 0;

  static Batch share_of(const Batch& batch, std::size_t index, std::size_t count) {
    Batch share = batch;
    share.tasks.clear();
    for (std::size_t task = index; task < batch.tasks.size(); task += count)
      share.tasks.push_back(batch.tasks[task]);
    return share;
  }

  std::vector<Backend*> parts_;
};

class Devices final : public Sharing {
 public:
  explicit Devices(std::vector<std::unique_ptr<Backend>> devices) : devices_(std::move(devices)) {
    for (const auto& device : devices_) parts_.push_back(device.get());
  }

 private:
  std::vector<std::vector<Outcome>> run_shares(const Batch& batch, const Stop& stop) override {
    std::vector<std::future<std::vector<Outcome>>> pending;
    pending.reserve(parts_.size());
    for (std::size_t index = 0; index < parts_.size(); ++index) {
      pending.push_back(std::async(std::launch::async, [&, index] {
        return parts_[index]->run(share_of(batch, index, parts_.size()), stop);
      }));
    }
    std::vector<std::vector<Outcome>> shares;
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
  std::vector<std::vector<Outcome>> run_shares(const Batch& batch, const Stop& stop) override {
    std::vector<std::vector<Outcome>> shares(team_.size());
    shares[team_.rank()] = parts_.front()->run(share_of(batch, team_.rank(), shares.size()), stop);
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
