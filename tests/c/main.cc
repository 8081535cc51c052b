// SPDX-License-Identifier: GPL-3.0-or-later
// Usage: kernel_tests [FIXTURE]
#include <cppunit/extensions/TestFactoryRegistry.h>
#include <cppunit/ui/text/TestRunner.h>

int main(int argc, char **argv) {
    CppUnit::TextUi::TestRunner runner;
    runner.addTest(CppUnit::TestFactoryRegistry::getRegistry().makeTest());
    return runner.run(argc > 1 ? std::string("(anonymous namespace)::") + argv[1] : "") ? 0 : 1;
}
