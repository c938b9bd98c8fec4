grossone_suite(firmware/ode grossone_kernel)
target_include_directories(test_firmware_ode PRIVATE ${PROJECT_SOURCE_DIR}/firmware)
