#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "blockshop/plan.hpp"

// The parts of shops and plans cross to Python as tuples of their members, which can be pickled.
namespace nanobind::detail {

/// A tuple that is too short leaves the last members at their defaults.
template <typename Struct, auto... kMembers>
struct tuple_of_members {
  NB_TYPE_CASTER(Struct, const_name("tuple"))

  bool from_python(handle source, std::uint32_t /*flags*/, cleanup_list* /*cleanup*/) noexcept {
    if (!isinstance<nanobind::tuple>(source)) return false;
    const auto items = borrow<nanobind::tuple>(source);
    std::size_t next = 0;
    value = {};
    return ((next == items.size() || try_cast(items[next++], value.*kMembers)) && ...);
  }

  static handle from_cpp(const Struct& whole, rv_policy /*policy*/, cleanup_list* /*cleanup*/) noexcept {
    try {
      return nanobind::make_tuple(whole.*kMembers...).release();
    } catch (const std::exception&) {
      return {};
    }
  }
};

using blockshop::Calendar, blockshop::Changeover, blockshop::DownTime, blockshop::Job, blockshop::Machine,
    blockshop::Option, blockshop::Shift, blockshop::Step, blockshop::Store, blockshop::Timing;

template <>
struct type_caster<Option> : tuple_of_members<Option, &Option::machine, &Option::duration, &Option::setup> {};
template <>
struct type_caster<Step> : tuple_of_members<Step, &Step::machine, &Step::duration, &Step::setup,
                                            &Step::max_wait, &Step::alternatives> {};
template <>
struct type_caster<Job> : tuple_of_members<Job, &Job::label, &Job::steps, &Job::step_names, &Job::release,
                                           &Job::due, &Job::deadline, &Job::weight, &Job::family> {};
template <>
struct type_caster<Changeover>
    : tuple_of_members<Changeover, &Changeover::from, &Changeover::to, &Changeover::time> {};
template <>
struct type_caster<DownTime> : tuple_of_members<DownTime, &DownTime::from, &DownTime::to> {};
template <>
struct type_caster<Machine>
    : tuple_of_members<Machine, &Machine::label, &Machine::count, &Machine::buffer, &Machine::store,
                       &Machine::clearance, &Machine::changeovers, &Machine::down> {};
template <>
struct type_caster<Store> : tuple_of_members<Store, &Store::label, &Store::places> {};
template <>
struct type_caster<Shift> : tuple_of_members<Shift, &Shift::day, &Shift::from, &Shift::to> {};
template <>
struct type_caster<Calendar>
    : tuple_of_members<Calendar, &Calendar::start, &Calendar::shifts, &Calendar::holidays> {};
template <>
struct type_caster<Timing>
    : tuple_of_members<Timing, &Timing::start, &Timing::end, &Timing::leave, &Timing::option, &Timing::unit> {
};

}  // namespace nanobind::detail
