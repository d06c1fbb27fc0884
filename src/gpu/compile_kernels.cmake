# Compiles SOURCE to OBJECT, and keeps in REPORT what ptxas says of registers and spills.
# All of CODES come from the one PTX, so the slow front end runs once.
execute_process(
  COMMAND ${NVCC} -Xcompiler -fPIC --resource-usage -code=${CODES} -c ${SOURCE} -o ${OBJECT}
  RESULT_VARIABLE status OUTPUT_VARIABLE report ERROR_VARIABLE report)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "${report}\nnvcc failed. To build without CUDA, configure with -DBLOCKSHOP_CUDA=OFF.")
endif()
execute_process(COMMAND ${NVCC} --version OUTPUT_VARIABLE version)
file(WRITE ${REPORT} "${version}${report}")
