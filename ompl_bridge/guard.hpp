// Keeps exceptions from crossing into C, or through a planner of OMPL's, which would leak.
#ifndef BEVEL_OMPL_GUARD_HPP
#define BEVEL_OMPL_GUARD_HPP

#include <exception>
#include <utility>

namespace bevel::detail {

class Guard {
public:
    // Returns what a callback should: 0, or 1 if `body` threw.
    template <typename Body> int operator()(const Body &body) noexcept {
        try {
            body();
            return 0;
        } catch (...) {
            if (!caught_)
                caught_ = std::current_exception();
            return 1;
        }
    }

    // What `body` returns, or `otherwise` if it or any body before it threw.
    template <typename Value, typename Body>
    Value valueOf(Value otherwise, const Body &body) noexcept {
        if (!caught_)
            (*this)([&] { otherwise = body(); });
        return otherwise;
    }

    void rethrow() {
        if (caught_)
            std::rethrow_exception(std::exchange(caught_, nullptr));
    }

private:
    std::exception_ptr caught_;
};

} // namespace bevel::detail

#endif
