#pragma once

#include <map>
#include <string>
#include <string_view>

#include "gl/glsl_tokens.h"

// Every global name of an export has a prefix, so that none collides with an engine's.
namespace penumbra::exporting {

// filterDisc becomes pnFilterDisc, Receiver PnReceiver, and READ PN_READ.
std::string prefixed(std::string_view name);

class Prefixer {
public:
    // For the names that this text declares.
    explicit Prefixer(std::string_view shader);

    // Leaves these names as they are.
    void spare(const gl::Names& names);
    // Gives `name` the prefixed spelling of `other`.
    void redirect(const std::string& name, std::string_view other);

    // Comments follow suit, where a word can only be a name.
    std::string apply(std::string_view shader) const;

private:
    std::string inComments(std::string_view text) const;

    std::map<std::string, std::string, std::less<>> spellings_;
    gl::Names functions_;
};

}  // namespace penumbra::exporting
