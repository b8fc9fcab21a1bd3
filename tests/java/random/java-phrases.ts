// What random Java programs are made of. In a phrase, `#int` stands for an expression of that type and `@int` for an
// array, `T` for the type in hand, `‹a·b›` for a choice, and `#box`, `#index`, `#test` and `#block` for those.

const INT_LITERALS = '0 1 -1 2 3 7 -8 16 31 32 33 100 127 128 255 65535 65536 0x7fffffff 0x80000000 0x7ffffffe';

export const LITERALS: Record<string, string[]> = {
  int: INT_LITERALS.split(' '),
  long: '0L 1L -1L 10L -7L 64L 0x80000000L 0xffffffffL 0x123456789abL Long.MAX_VALUE Long.MIN_VALUE'.split(' '),
  float: '0f -0f 1f 2f -2.5f 0.1f 1e30f Float.NaN Float.NEGATIVE_INFINITY'.split(' '),
  double: '0d -0d 1d 2d 0.1 -3e9 1e300 Double.NaN Double.POSITIVE_INFINITY'.split(' '),
};

export const ARITHMETIC = [
  '#T ‹+·-·*› #T',
  '#T ‹+·-› #T',
  '-#T',
  '#any',
  '#T ‹/·%› ‹3·-1·2·8·-16·10·7·641·0x7fffffff·0x80000000›',
  'Math.‹min·max›(#T, #T)',
  'Math.abs(#T)',
  '#test ? #T : #T',
];

export const BITWISE = ['#T ‹&·|·^› #T', '#T ‹<<·>>·>>>› ‹#int·1·3·8·15·16·31·33·63›', '~#T', '#T ‹/·%› (#T | 1)'];

/** Only what the specification fixes to the last bit. */
export const REAL_FUNCTIONS = [
  'Math.‹sqrt·sqrt·floor·ceil·rint·signum›(#T)',
  '#T ‹/·/·%› #T',
  'Math.fma(#T, #T, #T)',
  'Math.copySign(#T, (T) #int)',
];

export const INTEGER_FUNCTIONS = [
  'Integer.‹bitCount·numberOfLeadingZeros·numberOfTrailingZeros·reverseBytes·reverse·signum·highestOneBit›(#int)',
  'Long.‹bitCount·numberOfLeadingZeros·numberOfTrailingZeros·reverseBytes·signum·lowestOneBit·hashCode›(#long)',
  'Integer.‹rotateLeft·rotateRight·compare·compareUnsigned›(#int, #int)',
  'Long.‹rotateLeft·rotateRight·compare·compareUnsigned›(#long, #int)',
  '‹Short.reverseBytes(#short)·Character.reverseBytes(#char)·Byte.toUnsignedInt(#byte)·Math.round(#float)·Math.round(#double)›',
  'Math.multiplyHigh(#long, #long)',
  '‹Float.floatToIntBits(#float)·Double.compare(#double, #double)·Float.compare(#float, #float)›',
];

/** These may throw, or have effects. */
export const CALLS = [
  '#box.‹mix·mix·bump·area›(#int)',
  '#box.‹peek·weight›()',
  'shape.‹area(#int)·weight()›',
  '#box.‹finalField·volatileField›',
  'SETTINGS.‹intFinal·longFinal·rarelyWritten·boxFinal.finalField·arrayFinal.length·arrayFinal[#int & 7]›',
  '+‹boxedInt·boxedToo·boxedLong·boxedInt++·boxedDouble.intValue()·boxedInt.compareTo(boxedToo)›',
  '‹Integer.valueOf(#int)·Long.valueOf(#long)·Character.valueOf(#char)·Short.valueOf(#short)·Float.valueOf(#float)›.hashCode()',
  'Math.‹addExact·subtractExact·multiplyExact·floorMod·floorDiv›(#int, #int | 1)',
  '#T ‹/·%› (wild ? #T : 5)',
  '‹@int.length·pair[#int & 1]·pair[0]·TABLE[#int & 127]·grid[#int & 3][#index]›',
  'text.‹length()·charAt(#index)·hashCode()·indexOf(#char)·indexOf(98, #index)·lastIndexOf(99)·indexOf("abc")·indexOf(textToo)·compareTo(textToo)›',
  'Arrays.‹hashCode(@T)·mismatch(@T, @T)·compare(@T, @T)·mismatch(@T, from, to, @T, from, to)›',
  '‹check(new java.util.zip.‹CRC32·CRC32C·Adler32›(), @byte, from, to)·wild && flag ? Lazy.value : 1·wild && #test ? raise(#box) : 2›',
  'thing instanceof Integer ? (Integer) thing : thing instanceof Shape ? ((Shape) thing).area(3) : 0',
];

export const TESTS = [
  '‹wild·flag·!flag·booleans[#index]·#box.booleanField›',
  '#box ‹==·!=› ‹#box·#box·null·thing›',
  '‹#box·thing·shape› instanceof ‹Odd·Odd·Box·Shape·Runnable›',
  '‹boxedInt == boxedToo·boxedInt.equals(thing)·thing == boxedInt·Integer.valueOf(#int) == boxedInt›',
  '‹text.equals(textToo)·text.startsWith("a")·Arrays.equals(@T, @T)·Double.isNaN(#double)·thing instanceof Object[]›',
  'Integer.compareUnsigned(#int, #int) ‹<·>=› 0',
];

export const OBJECT_STATEMENTS = [
  '‹p·q› = new ‹Box·Box·Odd›(#int);',
  '‹p·q› = new Box(‹p·q›.intField + 1);',
  '‹p·q·shape·thing› = #box;',
  '#box.next = ‹#box·new Box(#int)›;',
  'if (p.next != null) ‹p·q› = p.next;',
  'if (#test) ‹shared·SHELF[#int & 3]·SHELF[1].next› = ‹p·q·new Box(#int)›;',
  '‹SHELF[#int & 3]·SHELF[2].next·boxes[#int & 3]·boxes[1]› = ‹#box·new Box(#int)›;',
  'if (wild && #test) ‹p·q·shape› = ‹Rare·Late›.make(#int);',
  'if (wild && #test) ‹shape = Square.make(#int)·boxes = new Odd[] {null, new Odd(1), null, null}›;',
  '‹p = (Box) shape·shape = wild ? (Shape) thing : q·thing = ‹boxedInt·boxedLong·text·boxes·pair·shape››;',
  '‹flag·booleans[#index]·#box.booleanField› ‹=·^=·|=› #test;',
  '#box.volatileField += #int;',
  '‹pair[#int & 1] += #int·pair[1] = #int·pair = new int[] {pair[1], #int}·pair = pair.clone()·pair = new int[2 + (#int & 3)]›;',
  '‹boxedInt = #int·boxedInt += #int·boxedInt++·boxedToo = boxedInt·boxedToo = #int·boxedLong += #long·boxedDouble *= #double›;',
  '‹boxedInt = #test ? boxedInt : Integer.valueOf(#int)·boxedLong = #long·if (wild && #test) boxedToo = null›;',
  'churn();',
];

export const RARER_STATEMENTS = [
  'if (wild && (#int & 7) == 1) rewrite(‹0·1·2·3›, ‹0·0·1·2›, #int);\nlong0 += SETTINGS.intFinal + SETTINGS.longFinal + SETTINGS.boxFinal.finalField + SETTINGS.arrayFinal.length;',
  'if (wild && #test) SETTINGS.rarelyWritten = #int;\nint0 += SETTINGS.rarelyWritten;',
  'if (wild && #test) throw new Failure(#box);',
  'if (wild && #test) return #long;',
  'System.arraycopy(@T, ‹from·0·1›, @T, ‹from + shift·0·2›, ‹to - from·#int & 7·4›);',
  'System.arraycopy(‹boxes·SHELF›, ‹0·1›, ‹boxes·SHELF›, ‹0·1›, 3);',
  'Arrays.fill(@T, ‹·from, to, ›#T);',
  '‹Ts·TsToo› = ‹@T.clone()·Arrays.copyOf(@T, to + 4)·Arrays.copyOfRange(@T, 0, to + 5)·new T[to + 5]›;',
  'text = cut(‹text + #int·text + #char·textToo + text·text.concat(textToo)·text.replace((char) 97, #char)·text + #long›);',
  'textToo = ‹text.substring(#int & 3)·new String(@char, from, to - from)·new String(text.toCharArray())·text.toUpperCase(Locale.ROOT)›;',
  '‹text.getChars(from, to, @char, from)·bytesOut = text.getBytes(java.nio.charset.StandardCharsets.‹UTF_8·ISO_8859_1›)›;',
  'textToo = new String(@byte, java.nio.charset.StandardCharsets.‹UTF_8·ISO_8859_1·US_ASCII›);',
  'if (builder.length() < 200) builder.append(‹#int·#char·text·#test›);',
  'switch (text.substring(0, 1)) { case "a": int0++; case "b": int1--; break; default: long0 ^= 5; }',
];
