// Search in a static site. INDEX has an id, a description, a page and the names of each thing.
// A description in quotes is a remark, which is listed but never jumped to.
const asked = new URLSearchParams(location.search).get("q") ?? "";
const MOST_MATCHES = 200;

const typed = asked.replace(/^\S*cdli\.\S*?(?:artifacts\/|[/=]P)(\d+)\S*$/i, "P$1");
// As `spelling` in kb/analysis/names/citing.py.
const UNITS = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
const ROMAN = Array.from({ length: 40 }, (_, number) => "x".repeat(number / 10) + UNITS[number % 10]);
const plain = (word) => (word.length > 2 ? word.replaceAll("sh", "s") : word).replace(/^0+(?=.)/, "");
const wanted = (typed.toLowerCase().normalize("NFKD").replace(/\p{M}/gu, "").match(/\p{L}+|\d+/gu) ?? [])
  .filter((word, index, words) => index === words.length - 1 || !["tepe", "tappeh", "tell", "tall"].includes(word))
  .filter((word, index, words) => !(["no", "nos", "nr", "number"].includes(word) && /^\d/.test(words[index + 1])))
  .map((word, index) => (index && ROMAN.includes(word) ? ROMAN.indexOf(word) : plain(word)))
  .join(" ");
const part = /\d$/.test(wanted) ? ` ${wanted} ` : wanted;

const exact = INDEX.filter(([, , , names]) => names.includes(wanted));
const others = INDEX.filter(([, , , names]) => wanted && !names.includes(wanted) && names.some((name) => ` ${name} `.includes(part)));
const matches = [...exact, ...others];

if (exact.length === 1 && !exact[0][1].startsWith("“")) location.replace(exact[0][2]);
document.querySelector("input[type=search]").value = asked;
document.querySelector("h1").textContent = `${matches.length.toLocaleString("en")} found for “${asked}”`;
for (const [id, about, href] of matches.slice(0, MOST_MATCHES)) {
  const item = document.createElement("li");
  item.append(Object.assign(document.createElement("a"), { href, textContent: id }), ` ${about}`);
  document.getElementById("matches").append(item);
}
if (matches.length > MOST_MATCHES) document.querySelector("h1").append(`; the first ${MOST_MATCHES}`);
