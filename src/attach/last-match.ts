// This function is also sent to the program as source text, so it can use nothing outside itself.

/** An interrupted program may be about to read `RegExp.$1`. The result puts such values back. */
export function keepLastMatch(): () => void {
  const texts = [...'&123456789'].map((name) => String(Reflect.get(RegExp, `$${name}`)));
  const [match, ...groups] = texts.map(({ length }) => `[^]{${length}}`);
  return () => void new RegExp(`${match}(?=(${groups.join(')(')}))`).test(texts.join(''));
}
