#include <fstream>
#include <iostream>
#include <sstream>

#include "io/instance_file.hpp"
#include "model/taillard.hpp"

namespace blockshop {

InstanceFile parse_instance(std::string bytes, const std::string& name, const ReadOptions&) {
  std::istringstream lines(std::move(bytes));
  std::vector<std::vector<Step>> routes;
  int jobs = 0;
  for (std::string line; std::getline(lines, line);) {
    std::istringstream numbers(line);
    std::vector<Step> route;
    for (Step step; numbers >> step.machine >> step.duration;) route.push_back(step);
    if (route.empty()) continue;
    if (jobs == 0)
      jobs = route[0].machine;
    else
      routes.push_back(route);
  }
  if (jobs == 0 || jobs != std::ssize(routes)) throw InputError(name + ": not an OR-Library file");
  return {Instance(routes), "OR-Library"};
}

InstanceFile read_instance_file(const std::filesystem::path& source, const ReadOptions& options) {
  if (is_taillard_name(source.string()) && !exists(source)) return {generate(source.string()), "generated"};
  std::ifstream file(source);
  if (source != "-" && !file) throw InputError(source.string() + ": cannot be opened");
  std::ostringstream bytes;
  bytes << (source == "-" ? std::cin.rdbuf() : file.rdbuf());
  return parse_instance(bytes.str(), source, options);
}

Instance read_instance(const std::filesystem::path& source, const ReadOptions& options) {
  return read_instance_file(source, options).instance;
}

Plan read_plan(const std::filesystem::path& file, const Instance&) {
  throw InputError(file.string() + ": plans cannot be read yet");
}

}  // namespace blockshop
