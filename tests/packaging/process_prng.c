/* A stand-in for bcryptprimitives.dll, which Rust's runtime imports, and which Wine has only from version 8.16. */
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) { return RtlGenRandom(bytes, (ULONG)count); }
