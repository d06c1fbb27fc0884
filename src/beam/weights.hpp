#pragma once

#include <array>
#include <random>
#include <string_view>

#include "model/graph.hpp"

namespace blockshop::beam {

/// What a score charges for, in beats of one machine's time. docs/plans.md explains the terms.
struct Weights {
  float work = 0.5F;        ///< Per beat of work not yet started.
  float load = 1.0F;        ///< The same, at its machine's price.
  float price = 0.5F;       ///< How a machine's price rises with its load,
  float bottleneck = 0.3F;  ///< and with the fourth power of its load.
  float busy = 1.0F;        ///< Per beat for which a machine is known to be working or blocked.
  float idle = 0.2F;        ///< Per beat from then until the next job can arrive,
  float idle_cap = 5.0F;    ///< up to this many.
  float soon_idle = 0.15F;  ///< More for the first beat of that.
  float entrance = 0.5F;    ///< The share of the idle charges that is left where a new job could enter.
  float passed = 0.6F;      ///< Per job that let its turn pass.
  float wait = 0.15F;       ///< Per beat that a job will wait for a busy machine further on.
  float clash = 0.3F;       ///< Per beat by which two jobs will want a machine at once.
  float horizon = 6.0F;     ///< Those two fade to nothing over this many beats.
  float ring = 0.1F;        ///< The credit for closing a ring.
  float crowd = 0.1F;       ///< Per job in the shop.
  float squares = 0.5F;     ///< For the sum of the squares of the time that each job still needs.
  float longest = 0.1F;     ///< For a soft maximum of those times.
  float queued = 1.0F;      ///< The share of `squares` that is charged for jobs that have not entered.
};

struct Term {
  std::string_view name;
  float Weights::*weight;
};

inline constexpr auto kTerms = std::to_array<Term>({
    {"work", &Weights::work},
    {"load", &Weights::load},
    {"price", &Weights::price},
    {"bottleneck", &Weights::bottleneck},
    {"busy", &Weights::busy},
    {"idle", &Weights::idle},
    {"idle_cap", &Weights::idle_cap},
    {"soon_idle", &Weights::soon_idle},
    {"entrance", &Weights::entrance},
    {"passed", &Weights::passed},
    {"wait", &Weights::wait},
    {"clash", &Weights::clash},
    {"horizon", &Weights::horizon},
    {"ring", &Weights::ring},
    {"crowd", &Weights::crowd},
    {"squares", &Weights::squares},
    {"longest", &Weights::longest},
    {"queued", &Weights::queued},
});

/// The weights that did best on generated shops of about this shape.
Weights weights_for(const Graph& graph);

/// Each weight times a random factor, whose logarithm has about this deviation.
Weights varied(Weights weights, float spread, std::mt19937_64& random);

}  // namespace blockshop::beam
