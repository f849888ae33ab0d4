#pragma once

#include <stdexcept>

namespace penumbra {

// A file, shader or driver failed: exit status 1. The message names the cause and the cure.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// The command line is wrong: exit status 2.
class UsageError : public Error {
public:
    using Error::Error;
};

}  // namespace penumbra
