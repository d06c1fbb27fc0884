// usage: solve_shop INSTANCE PLAN CHART
#include <blockshop/io.hpp>
#include <blockshop/solve.hpp>
#include <iostream>

int main(int argc, char** argv) {
  if (argc != 4) {
    std::cerr << "usage: solve_shop INSTANCE PLAN CHART\n";
    return 2;
  }
  try {
    const blockshop::Instance shop = blockshop::read_instance(argv[1]);

    blockshop::Options options;
    options.time_limit = 10;
    options.on_progress = [](const blockshop::Progress& progress) {
      if (progress.new_plan) std::cout << "found " << progress.makespan << '\n';
    };
    const blockshop::Result result = blockshop::solve(shop, options);

    std::cout << "makespan " << result.makespan << (result.optimal() ? ", optimal\n" : "\n");
    blockshop::write_plan(argv[2], shop, result);
    blockshop::write_gantt(argv[3], shop, result.plan);
  } catch (const blockshop::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 3;
  }
}
