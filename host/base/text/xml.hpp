// Text that goes into XML, SVG or HTML.
#pragma once

#include <string>
#include <string_view>

namespace grossone {

/// For element text and quoted attributes. The text is made `printable` too.
std::string xml_escaped(std::string_view text);

}  // namespace grossone
