blockshop_test(net SOURCES codec_test.cpp USES blockshop_codec)
