// Part of twosided.hpp: a file's lower quotas, and who misses them.

#ifndef TWOSIDED_QUOTAS_HPP
#define TWOSIDED_QUOTAS_HPP

#include <string_view>

#include "containers.hpp"

namespace twosided {

/// Each receiver's, from a file that is read with TWOSIDED_WITH_QUOTAS. They play no part in a matching.
inline Result<std::vector<Id>> lower_quotas(std::string_view text) {
    return detail::counted<std::vector<Id>, twosided_buffer>([&](twosided_buffer *out) {
        Error error;
        error.status = twosided_text_lower_quotas(text.data(), text.size(), out, &error.text_fault);
        return error;
    });
}

/// The receivers to whom a matching gives fewer partners than their lower quota.
inline std::vector<Id> missed_quotas(detail::View<Id> quotas, detail::View<Id> matching) {
    std::vector<Id> lacking(quotas.data, quotas.data + quotas.size), missed;
    // It fails only on a bad pointer, and these are containers.
    twosided_quota_shortfalls(lacking.data(), lacking.size(), matching.data, matching.size);
    for (Id receiver = 0; receiver < lacking.size(); ++receiver) {
        if (lacking[receiver] > 0) missed.push_back(receiver);
    }
    return missed;
}

} // namespace twosided

#endif // TWOSIDED_QUOTAS_HPP
