#include "codegen/kernel/print/names.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

namespace flx::kernel {
namespace {

// Each word has a space on both sides.
constexpr std::string_view keywords =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t"
    " class compl concept const consteval constexpr constinit const_cast continue co_await co_return co_yield"
    " decltype default delete do double dynamic_cast else enum explicit export extern false float for friend"
    " goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private"
    " protected public register reinterpret_cast requires restrict return short signed sizeof static"
    " static_assert static_cast struct switch template this thread_local throw true try typedef typeid"
    " typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq"
    " T flx std detail size_t int64_t ";

constexpr std::string_view macros =
    " alloca assert errno i386 linux offsetof setjmp stderr stdin stdout unix va_arg va_copy va_end va_list"
    " va_start math_errhandling issubnormal BIG_ENDIAN BUFSIZ BYTE_ORDER CHAR_BIT CLOCKS_PER_SEC E2BIG EACCES"
    " EADV EAGAIN EBADF EBUSY ECHILD ECOMM EDOM EEXIST EFAULT EFBIG EILSEQ EINTR EINVAL EIO ELOOP ENOENT "
    "ENOMEM"
    " EOF EOVERFLOW EPERM EPIPE ERANGE ETIME EXIT_FAILURE EXIT_SUCCESS HUGE_VAL HUGE_VALF HUGE_VALL INFINITY"
    " LITTLE_ENDIAN MAXFLOAT M_1_PI M_2_PI M_2_SQRTPI M_E M_LN10 M_LN2 M_LOG10E M_LOG2E M_PI M_PI_2 M_PI_4"
    " M_SQRT1_2 M_SQRT2 NAN NDEBUG NULL RAND_MAX SIZE_MAX SNAN WEOF CHAR_MAX CHAR_MIN INT_MAX INT_MIN "
    "LONG_MAX"
    " LONG_MIN UINT_MAX PATH_MAX NAME_MAX LINE_MAX TMP_MAX ";

constexpr std::string_view c_library =
    " abort abs access acos acosh alarm asin asinh atan atan2 atanh atof atoi atol basename bsearch calloc"
    " canonicalize cbrt ceil clock clone close copysign cos cosh ctime daylight div drem dup erf erfc exit "
    "exp"
    " exp10 exp2 expm1 fabs fadd fdim fdiv ffs finite floor fma fmax fmin fmod fmul fork free frexp fsqrt "
    "fsub"
    " gamma getc gets hypot ilogb index isinf isnan j0 j1 jn kill labs ldexp lgamma link log log10 log1p log2"
    " logb lrint lround main malloc modf nan nearbyint nextafter nice open pause perror pipe pow printf putc"
    " puts qsort raise rand random read realloc remainder remove remquo rename rewind rindex rint round scalb"
    " scalbn scanf select signal signgam significand sin sincos sinh sleep sqrt srand stat sync system tan "
    "tanh"
    " tgamma time timespec timeval timezone tm trunc uint ulong ushort wait write y0 y1 yn FILE ";

bool is_listed(std::string_view list, const std::string& name) {
  return list.find(" " + name + " ") != std::string_view::npos;
}

bool is_kept_letter(utf8proc_int32_t code) {
  const utf8proc_property_t* property = utf8proc_get_property(code);
  const bool is_letter = property->category == UTF8PROC_CATEGORY_LU ||
                         property->category == UTF8PROC_CATEGORY_LL ||
                         property->category == UTF8PROC_CATEGORY_LO;
  // Blocks whose letters every compiler's tables have, and has as normalised.
  const bool is_settled = (code >= 0xc0 && code < 0x250) || (code >= 0x391 && code < 0x500) ||
                          (code >= 0x3041 && code < 0x30fb) || (code >= 0x4e00 && code < 0x9fa6);
  return is_letter && is_settled;
}

std::string spelled(utf8proc_int32_t code) {
  if (code == '\'' || code == 0x2032)
    return "_prime";
  if (code >= 0x2080 && code <= 0x2089)
    return fmt::format("_{}", code - 0x2080);
  return code < 0x80 ? "_" : fmt::format("u{:04x}", code);
}

} // namespace

std::string identifier(const std::string& name) {
  std::string text;
  for (std::size_t at = 0; at < name.size();) {
    utf8proc_int32_t code = '_';
    const auto read = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(name.data() + at),
                                       static_cast<utf8proc_ssize_t>(name.size() - at), &code);
    const auto length = static_cast<std::size_t>(read > 0 ? read : 1);
    const bool is_plain =
        (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || (code >= '0' && code <= '9');
    const std::string part = is_plain || is_kept_letter(code) ? name.substr(at, length) : spelled(code);
    text += text.ends_with('_') && part.starts_with('_') ? part.substr(1) : part;
    at += length;
  }
  if (text.empty() || text[0] == '_' || (text[0] >= '0' && text[0] <= '9'))
    text.insert(0, "n");
  const bool is_reserved = is_listed(keywords, text) || is_listed(macros, text) ||
                           text.starts_with("FLUXION_") || text.starts_with("FP_") ||
                           text.starts_with("DBL_") || text.starts_with("FLT_");
  return is_reserved && !text.ends_with('_') ? text + "_" : text;
}

std::string global_identifier(const std::string& name) {
  const std::string text = identifier(name);
  const bool is_variant = text.size() > 3 && (text.ends_with('f') || text.ends_with('l')) &&
                          is_listed(c_library, text.substr(0, text.size() - 1));
  return is_listed(c_library, text) || is_variant ? text + "_" : text;
}

bool Names::is_taken(const std::string& name) const {
  return taken_.contains(name) || (enclosing_ != nullptr && enclosing_->is_taken(name));
}

std::string Names::unique(const std::string& wanted) {
  const std::string base = identifier(wanted);
  std::string name = base;
  if (is_taken(name) && !base.ends_with('_'))
    name = base + "_";
  // A name that something of this scope has gets a number; one that is reserved outside it, only the `_`.
  while (is_taken(name) || (name == base + "_" && taken_.contains(base)))
    name = fmt::format("{}{}{}", base, base.ends_with('_') ? "" : "_", ++last_number_[base + "_"] + 1);
  taken_.insert(name);
  return name;
}

std::string Names::numbered(const std::string& stem) {
  std::string name;
  do
    name = identifier(stem + std::to_string(++last_number_[stem]));
  while (is_taken(name));
  taken_.insert(name);
  return name;
}

} // namespace flx::kernel
