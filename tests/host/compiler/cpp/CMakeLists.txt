grossone_suite(host/compiler/cpp grossone_kernel)
