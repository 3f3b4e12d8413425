// OpenSSL 3 would have these go through EVP, which allocates for each digest and loads providers at the first.
#define OPENSSL_SUPPRESS_DEPRECATED

#include <openssl/md5.h>
#include <openssl/sha.h>

#include <array>
#include <span>

#include "runtime/functions/builtins/builtins.h"
#include "runtime/functions/builtins/hexadecimal.h"

namespace asterism::functions {
namespace {

template <size_t Size, class Context>
Operand digest_with(Call& call, int (*begin)(Context*), int (*update)(Context*, const void*, size_t),
                    int (*end)(unsigned char*, Context*)) {
  const std::string_view text = call[0].text();
  Context context;
  std::array<unsigned char, Size> bytes;
  begin(&context);
  update(&context, text.data(), text.size());
  end(bytes.data(), &context);
  append_hexadecimal(call.result, std::as_bytes(std::span(bytes)));
  return call.result.as_string();
}

}  // namespace

Operand digest(Call& call) {
  if (!call[0].is(TermClass::string)) return expression_error;
  switch (call.function) {
    case Function::md5: return digest_with<MD5_DIGEST_LENGTH>(call, MD5_Init, MD5_Update, MD5_Final);
    case Function::sha1: return digest_with<SHA_DIGEST_LENGTH>(call, SHA1_Init, SHA1_Update, SHA1_Final);
    case Function::sha256: return digest_with<SHA256_DIGEST_LENGTH>(call, SHA256_Init, SHA256_Update, SHA256_Final);
    case Function::sha384: return digest_with<SHA384_DIGEST_LENGTH>(call, SHA384_Init, SHA384_Update, SHA384_Final);
    default: return digest_with<SHA512_DIGEST_LENGTH>(call, SHA512_Init, SHA512_Update, SHA512_Final);
  }
}

}  // namespace asterism::functions
