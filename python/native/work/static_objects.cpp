// The engine may be optimizing code on a thread of its own when the interpreter exits, so LLVM's static objects must
// last as long as the process. The linker's --wrap sends here each call in the module that registers a destructor.
extern "C" int skip_static_destructor(void (*)(void*), void*, void*) asm("__wrap___cxa_atexit");

extern "C" int skip_static_destructor(void (* /*destroy*/)(void*), void* /*object*/, void* /*module*/) { return 0; }
