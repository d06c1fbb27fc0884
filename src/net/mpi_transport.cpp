#include "net/mpi_transport.hpp"

#include <mpi.h>

#include <array>
#include <chrono>
#include <cstdint>
#include <list>
#include <map>
#include <sstream>
#include <thread>

#include "net/codec.hpp"
#include "net/in_process.hpp"

namespace blockshop::net {
namespace {

// MPI counts are ints, so a message travels in chunks. The tag says whether more follow.
constexpr std::size_t kChunkBytes = 1 << 24;
constexpr int kLastChunk = 0;
constexpr int kMoreChunks = 1;

// MPI's own waits keep a core busy, so this file polls and sleeps.
void nap() { std::this_thread::sleep_for(std::chrono::microseconds(200)); }

bool is_complete(MPI_Request& request) {
  int done = 0;
  MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  return done != 0;
}

int rank_in(MPI_Comm group) {
  int rank = 0;
  MPI_Comm_rank(group, &rank);
  return rank;
}

int size_of(MPI_Comm group) {
  int size = 0;
  MPI_Comm_size(group, &size);
  return size;
}

/// Gives every rank of the group the lists of all, by rank. Items must be numbers or single words.
template <typename Item>
std::vector<std::vector<Item>> gather_lists(const std::vector<Item>& own, MPI_Comm group) {
  std::ostringstream words;
  for (const Item& item : own) words << item << ' ';
  std::string text = words.str();
  int width = static_cast<int>(text.size()) + 1;
  MPI_Allreduce(MPI_IN_PLACE, &width, 1, MPI_INT, MPI_MAX, group);
  text.resize(width, ' ');
  std::vector<std::vector<Item>> lists(size_of(group));
  std::string all(text.size() * lists.size(), ' ');
  MPI_Allgather(text.data(), width, MPI_CHAR, all.data(), width, MPI_CHAR, group);
  for (std::size_t rank = 0; rank < lists.size(); ++rank) {
    std::istringstream part(all.substr(rank * text.size(), text.size()));
    for (Item item{}; part >> item;) lists[rank].push_back(item);
  }
  return lists;
}

/// MPI's default error handler ends the job, so no call here returns an error.
class MpiTransport final : public MpiSession {
 public:
  MpiTransport()
      : local_(rank_in(MPI_COMM_WORLD), size_of(MPI_COMM_WORLD),
               [this](int to, Envelope envelope) { post(to, encode(std::move(envelope.message))); }) {}
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;

  Host find_host(const std::vector<std::string>& gpus,
                 const std::vector<std::string>& exclusive_gpus) override {
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    Host host = describe_host(gather_lists(allowed_cores(), machine), rank_in(machine));
    host.gpus = gather_lists(gpus, machine);
    for (const std::vector<std::string>& uuids : gather_lists(exclusive_gpus, machine))
      host.exclusive_gpus.insert(host.exclusive_gpus.end(), uuids.begin(), uuids.end());
    MPI_Comm_free(&machine);
    return host;
  }

  // The hashes are equal if no bit is set in one and clear in another.
  bool is_same_on_all_ranks(const std::string& text) override {
    const std::uint64_t hash = std::hash<std::string>()(text);
    std::array<std::uint64_t, 2> bits{hash, ~hash};
    MPI_Allreduce(MPI_IN_PLACE, bits.data(), 2, MPI_UINT64_T, MPI_BOR, MPI_COMM_WORLD);
    return (bits[0] & bits[1]) == 0;
  }

  // No message may be under way at the end. A send completes only once it is received, so each rank keeps
  // receiving until its own sends are complete, and then until every other rank's are.
  int finish(int status) override {
    for (poll(); !outgoing_.empty() || !incoming_.empty(); poll()) nap();
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &status, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD, &barrier);
    for (poll(); !is_complete(barrier) || !incoming_.empty(); poll()) nap();
    MPI_Finalize();
    return status;
  }

  int rank() const override { return local_.rank(); }
  int ranks() const override { return local_.ranks(); }
  void send(int to, Message message) override { local_.send(to, std::move(message)); }

  std::optional<Envelope> receive() override {
    if (auto next = local_.receive()) return next;
    poll();
    for (; !arrived_.empty(); arrived_.pop_front()) {
      const Chunk& chunk = arrived_.front();
      partial_[chunk.peer] += chunk.bytes;
      if (chunk.tag == kLastChunk)
        local_.deliver({chunk.peer, decode(partial_.extract(chunk.peer).mapped())});
    }
    return local_.receive();
  }

 private:
  struct Chunk {
    int peer;
    int tag;
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void post(int to, const std::string& bytes) {
    for (std::size_t first = 0; first < bytes.size(); first += kChunkBytes) {
      const int tag = first + kChunkBytes < bytes.size() ? kMoreChunks : kLastChunk;
      Chunk& chunk = outgoing_.emplace_back(Chunk{to, tag, bytes.substr(first, kChunkBytes)});
      MPI_Issend(chunk.bytes.data(), static_cast<int>(chunk.bytes.size()), MPI_BYTE, to, tag, MPI_COMM_WORLD,
                 &chunk.request);
    }
  }

  void poll() {
    outgoing_.remove_if([](Chunk& chunk) { return is_complete(chunk.request); });
    // Open MPI looks at the network only after a probe has found nothing, so one empty probe proves nothing.
    while (start_receiving() || start_receiving()) {  // NOLINT(misc-redundant-expression)
    }
    // Chunks are taken oldest first, which keeps each sender's messages in order.
    while (!incoming_.empty() && is_complete(incoming_.front().request))
      arrived_.splice(arrived_.end(), incoming_, incoming_.begin());
  }

  bool start_receiving() {
    int waiting = 0;
    MPI_Message handle = MPI_MESSAGE_NULL;
    MPI_Status status;
    MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &waiting, &handle, &status);
    if (waiting == 0) return false;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Chunk& chunk = incoming_.emplace_back(Chunk{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')});
    MPI_Imrecv(chunk.bytes.data(), size, MPI_BYTE, &handle, &chunk.request);
    return true;
  }

  InProcessTransport local_;
  std::list<Chunk> outgoing_;
  std::list<Chunk> incoming_;
  std::list<Chunk> arrived_;
  std::map<int, std::string> partial_;
};

}  // namespace

std::unique_ptr<MpiSession> start_mpi() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  if (provided < MPI_THREAD_FUNNELED) throw MachineError("this MPI library does not allow threads");
  return std::make_unique<MpiTransport>();
}

}  // namespace blockshop::net
