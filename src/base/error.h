#pragma once

#include <stdexcept>

namespace penumbra {

// A file, shader or driver failed: exit status 1. The message names the cause and the cure.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// Work was asked to stop. It is no Error, so that nothing takes it for a fault to work around.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("the work was cancelled") {}
};

// The command line is wrong: exit status 2.
class UsageError : public Error {
public:
    using Error::Error;
};

}  // namespace penumbra
