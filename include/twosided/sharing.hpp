// Part of twosided.hpp: how threads share a market on the heap.
//
// Queries only read a market, but twosided_hold_run must run alone on it. So each call counts
// itself in and out, and a thread that wants to hold the run waits for a moment when none is in.

#ifndef TWOSIDED_SHARING_HPP
#define TWOSIDED_SHARING_HPP

#include <atomic>
#include <chrono>
#ifdef __STDCPP_THREADS__
#include <thread>
#endif

#include "memory.hpp"

namespace twosided {

namespace detail {

/// A compiler for a microcontroller may have no threads to yield to.
inline void let_others_run() {
#ifdef __STDCPP_THREADS__
    std::this_thread::yield();
#endif
}

/// A Market's memory.
class SharedMemory : public HeapMemory {
public:
    /// While one lives, no thread is alone on the market.
    class Reader {
    public:
        explicit Reader(const SharedMemory &memory) : readers_(memory.readers_) {
            for (++readers_; memory.wanted_alone_; ++readers_) {
                --readers_;
                while (memory.wanted_alone_) let_others_run();
            }
        }
        Reader(const Reader &) = delete;
        Reader &operator=(const Reader &) = delete;
        ~Reader() { --readers_; }

    private:
        std::atomic<unsigned> &readers_;
    };

    /// While one lives, nobody tries to be alone: the trace's observer may be the one who asks.
    class Tracer {
    public:
        explicit Tracer(const SharedMemory &memory) : tracers_(memory.tracers_) { ++tracers_; }
        Tracer(const Tracer &) = delete;
        Tracer &operator=(const Tracer &) = delete;
        ~Tracer() { --tracers_; }

    private:
        std::atomic<unsigned> &tracers_;
    };

    SharedMemory() = default;
    SharedMemory(const SharedMemory &other) : HeapMemory(other.copy()) {}
    SharedMemory(SharedMemory &&other) noexcept { *this = std::move(other); }
    SharedMemory &operator=(const SharedMemory &other) { return *this = SharedMemory(other); }
    SharedMemory &operator=(SharedMemory &&other) noexcept {
        exposed_ = other.exposed_.load();
        HeapMemory::operator=(std::move(other));
        note_change();
        return *this;
    }

    /// Differs between markets, and after each change. It tells a workspace when to hold again.
    std::size_t version() const { return version_; }
    void note_change() { version_ = new_version(); }

    /// The user has the C pointer. Calls through it are not counted, so nobody can know that they are alone.
    void expose() const {
        const Reader reader(*this);
        exposed_ = true;
    }

    /// Calls `work()` once no other call is running, unless that takes too long: new calls
    /// are kept waiting meanwhile.
    template <class Work> void try_alone(Work work) const {
        using Clock = std::chrono::steady_clock;
        if (exposed_ || tracers_ > 0) return;
        while (wanted_alone_.exchange(true)) let_others_run();
        const Clock::time_point deadline = Clock::now() + std::chrono::milliseconds(250);
        bool alone = false;
        while (!(alone = readers_ == 0) && Clock::now() < deadline) let_others_run();
        if (alone && !exposed_) work();
        wanted_alone_ = false;
    }

private:
    static std::size_t new_version() {
        static std::atomic<std::size_t> last{0};
        return ++last;
    }

    HeapMemory copy() const {
        const Reader reader(*this);
        return *this;
    }

    mutable std::atomic<unsigned> readers_{0}, tracers_{0};
    mutable std::atomic<bool> wanted_alone_{false}, exposed_{false};
    std::size_t version_ = 0;
};

} // namespace detail

} // namespace twosided

#endif // TWOSIDED_SHARING_HPP
