#include "report/html.hpp"

#include <fmt/format.h>

#include "skopos/core/detail/image_codecs.hpp"

namespace skopos::runner::html {
namespace {

constexpr std::string_view kStyle = R"(
:root { color-scheme: light dark; --ink: #1c2330; --soft: #5d6675; --rule: #dde1e8; --paper: #fff;
  --card: #f5f7fa; --good: #0b7a4b; --bad: #c2371e; --open: #8a6400; }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ef; --soft: #9aa4b4; --rule: #343b48;
  --paper: #161a21; --card: #1e242e; --good: #4cc38a; --bad: #ff8066; --open: #e0b84c; } }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
  max-width: 1120px; margin: 0 auto; padding: 28px 20px 60px; }
h1 { font-size: 28px; margin: 0; }
h2 { font-size: 18px; margin: 34px 0 10px; padding-bottom: 4px; border-bottom: 1px solid var(--rule); }
p { margin: 6px 0; }
code, pre { font: 13px ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
.command { margin: 2px 0 12px; padding: 6px 10px; border-radius: 4px; background: var(--card); user-select: all; }
.soft, figcaption, summary, th { color: var(--soft); }
.verdict { font-size: 19px; font-weight: 600; margin: 18px 0; padding: 12px 16px; border-radius: 6px;
  background: var(--card); border-left: 6px solid; }
.good { color: var(--good); } .bad { color: var(--bad); } .open { color: var(--open); }
td.good, td.bad, td.open { font-weight: 600; }
.unbroken th, .unbroken td { white-space: nowrap; max-width: none; padding-right: 16px; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; margin: 8px 0; font-size: 14px; }
th, td { text-align: left; padding: 4px 22px 4px 0; border-bottom: 1px solid var(--rule);
  vertical-align: top; overflow-wrap: break-word; max-width: 760px; }
th { font-weight: 500; }
.figure { text-align: right; font-variant-numeric: tabular-nums; }
.grid { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(460px, 100%), 1fr)); gap: 20px 28px; }
figure { margin: 0; }
figcaption { font-size: 13px; }
.pictures { display: flex; gap: 4px; }
.pictures img { flex: 1; min-width: 0; height: auto; align-self: flex-start; border-radius: 4px; }
svg { width: 100%; height: auto; }
summary { cursor: pointer; margin: 10px 0; }
)";

std::string Base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < group.size(); ++i) {
      bits |= static_cast<unsigned>(static_cast<unsigned char>(group[i])) << (16 - 8 * i);
    }
    for (std::size_t i = 0; i < 4; ++i)
      text += i <= group.size() ? kDigits[(bits >> (18 - 6 * i)) & 63] : '=';
  }
  return text;
}

std::string Row(const std::vector<std::string>& cells, std::string_view tag,
                std::size_t text_columns) {
  std::string row = "<tr>";
  for (std::size_t i = 0; i < cells.size(); ++i) {
    std::string_view style = i < text_columns ? "" : " class=figure";
    if (cells[i] == "met" || cells[i] == "better") style = " class=good";
    if (cells[i] == "missed" || cells[i] == "worse") style = " class=bad";
    if (cells[i] == "not judged") style = " class=open";
    row += fmt::format("<{0}{1}>{2}</{0}>", tag, style, Escape(cells[i]));
  }
  return row + "</tr>\n";
}

}  // namespace

std::string Escape(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (std::string_view("&<>\"'").find(letter) != std::string_view::npos) {
      escaped += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      const bool is_control = static_cast<unsigned char>(letter) < ' ' && letter != '\n';
      escaped += is_control ? ' ' : letter;
    }
  }
  return escaped;
}

std::string Colour(Rgb colour) {
  return fmt::format("#{:02x}{:02x}{:02x}", colour.r, colour.g, colour.b);
}

std::string Page(std::string_view title, std::string_view body_html) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{}</title>
<style>{}</style>
</head>
<body>
{}</body>
</html>
)",
                     Escape(title), kStyle, body_html);
}

std::string Paragraph(std::string_view style, std::string_view text) {
  return text.empty() ? "" : fmt::format("<p class=\"{}\">{}</p>\n", style, Escape(text));
}

std::string Grid(const std::string& cells_html) {
  return cells_html.empty() ? "" : fmt::format("<div class=grid>\n{}</div>\n", cells_html);
}

std::string Section(std::string_view heading, std::string_view content_html) {
  return content_html.empty() ? ""
                              : fmt::format("<h2>{}</h2>\n{}\n", Escape(heading), content_html);
}

std::string Folded(std::string_view summary, std::string_view content_html) {
  if (content_html.empty()) return "";
  return fmt::format("<details><summary>{}</summary>\n{}</details>\n", Escape(summary),
                     content_html);
}

std::string Render(const Table& table) {
  if (table.rows.empty()) return "";
  std::string rows = table.header.empty() ? "" : Row(table.header, "th", table.text_columns);
  for (const std::vector<std::string>& cells : table.rows)
    rows += Row(cells, "td", table.text_columns);
  return fmt::format("<div class=scroll><table>\n{}</table></div>\n", rows);
}

std::string RenderUnbroken(const Table& table) {
  return table.rows.empty() ? "" : fmt::format("<div class=unbroken>{}</div>\n", Render(table));
}

std::string Picture(const ColourImage& image, std::string_view description) {
  return fmt::format(R"(<img alt="{}" src="data:image/jpeg;base64,{}">)", Escape(description),
                     Base64(detail::EncodeJpeg(image, 85)));
}

}  // namespace skopos::runner::html
