#pragma once

#include <string>

#include "net/message.hpp"

namespace blockshop::net {

/// Boost's binary archive. It is for ranks of one program on like machines, and never stored.
std::string encode(Message message);
Message decode(const std::string& bytes);

}  // namespace blockshop::net
