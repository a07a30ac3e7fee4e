// Part of twosided.hpp: where a market, a workspace or a lattice lives, on the heap or inline.

#ifndef TWOSIDED_MEMORY_HPP
#define TWOSIDED_MEMORY_HPP

#include <cstring>
#include <memory>
#include <new>
#include <vector>

#include "containers.hpp"

namespace twosided {

namespace detail {

// The library keeps no pointers in its memory, and a handle is that memory's
// address. So copying the bytes copies a market, a workspace or a lattice.

class HeapMemory {
public:
    template <class T> using Vector = std::vector<T>;
    static constexpr bool grows = true;

    HeapMemory() = default;
    HeapMemory(HeapMemory &&) = default;
    HeapMemory(const HeapMemory &other) : bytes_(other.bytes_) {
        if (!other.words_) return;
        words_.reset(new std::uint64_t[bytes_ / 8]);
        std::memcpy(words_.get(), other.words_.get(), bytes_);
    }
    HeapMemory &operator=(HeapMemory &&) = default;
    HeapMemory &operator=(const HeapMemory &other) { return *this = HeapMemory(other); }

    void *data() const { return words_.get(); }
    std::size_t bytes() const { return bytes_; }
    twosided_status make_room(Id, Id, std::size_t bytes, twosided_status) { return allocate(bytes); }
    twosided_status allocate(std::size_t bytes) {
        auto *words = new (std::nothrow) std::uint64_t[bytes / 8];
        if (!words) return TWOSIDED_TOO_LARGE;
        words_.reset(words);
        bytes_ = bytes;
        return TWOSIDED_OK;
    }

private:
    std::unique_ptr<std::uint64_t[]> words_;
    std::size_t bytes_ = 0;
};

template <Id Proposers, Id Receivers, std::size_t Bytes> class InlineMemory {
public:
    template <class T> using Vector = FixedVector<T, std::max(Proposers, Receivers)>;
    static constexpr bool grows = false;

    // No run is held for a market in here, so there is nothing to keep track of; see SharedMemory.
    struct Reader {
        explicit Reader(const InlineMemory &) {}
    };
    using Tracer = Reader;
    void note_change() {}
    void expose() const {}

    void *data() { return in_use_ ? words_ : nullptr; }
    const void *data() const { return in_use_ ? words_ : nullptr; }
    twosided_status make_room(Id proposers, Id receivers, std::size_t bytes, twosided_status full) {
        if (proposers > Proposers || receivers > Receivers || bytes > Bytes) return full;
        in_use_ = true;
        return TWOSIDED_OK;
    }

private:
    // All zeros, so that a static one needs no start-up code and no flash.
    alignas(8) std::uint64_t words_[Bytes / 8] = {};
    bool in_use_ = false;
};

} // namespace detail

} // namespace twosided

#endif // TWOSIDED_MEMORY_HPP
