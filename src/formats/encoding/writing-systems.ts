import { charactersOfRows } from './legacy.js';

/** A group of languages, with the code pages that were made for it. Costs are in nats: minus ln of a probability. */
export interface WritingSystem {
  /** `latin` letters stand among ASCII ones, an `alphabet` makes words of its own, and `cjk` has no spaces. */
  readonly kind: 'latin' | 'alphabet' | 'cjk';
  /** Each code page, with the cost of its being met at all. */
  readonly codePages: Readonly<Record<string, number>>;
  /** For each language, its characters beyond ASCII in lower case, roughly from the most frequent down. */
  readonly languages: readonly string[];
  /** The characters that the national standard sets apart as being in everyday use. */
  readonly everyday?: () => string;
}

function once(make: () => string): () => string {
  let made: string | undefined;
  return () => (made ??= make());
}

/** The writing systems whose code pages are detected. */
export const WRITING_SYSTEMS: readonly WritingSystem[] = [
  {
    kind: 'latin',
    codePages: { 'windows-1252': 0, 'iso-8859-15': 4, macintosh: 4, ibm850: 5 },
    // Names from anywhere, then French, German, Spanish, Portuguese, Italian, and the languages of the north.
    languages: [
      'éáíüóöäñèçãúåøëàôâêßïæîõòùûìšžýœÿðþ',
      'éèàêçôîâùûœïë',
      'üäöß',
      'óíáéñúü',
      'ãçáéíóõêúàâô',
      'àèùòéìóíç',
      'äöåé',
      'åøæé',
      'äõüöšž',
      'ðíáóþæöúéýø',
    ],
  },
  {
    kind: 'latin',
    codePages: { 'windows-1250': 3, 'iso-8859-2': 4, ibm852: 7 },
    // Polish, Czech, Slovak, Hungarian, Croatian and Slovene, Romanian.
    languages: ['łęążóśćńź', 'íáěéřýčžšůúňťďó', 'áíčýžéúšťľôňóďäĺŕ', 'áéöóőíüúű', 'čšžćđ', 'ăţşîâ'],
  },
  { kind: 'latin', codePages: { 'windows-1254': 3.5 }, languages: ['ıüşçğöİâî'] },
  { kind: 'latin', codePages: { 'windows-1257': 5 }, languages: ['ėšųįžąūčę', 'āēīšūņļžķģč'] },
  {
    kind: 'alphabet',
    codePages: { 'windows-1251': 2, 'koi8-u': 4, ibm866: 4, 'iso-8859-5': 6, 'x-mac-cyrillic': 7 },
    // Russian, Ukrainian and Belarusian, Bulgarian, Serbian and Macedonian.
    languages: [
      'оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ',
      'аоніивретскдлумпязьбгчхйцжюїшєыўщфэёґ',
      'аоеитнрсвлкдпмзъяугбчцжйщшхфюь',
      'аиоенрстујвдкмплзгбчшцћњжљхфђџќѓѕ',
    ],
  },
  {
    kind: 'alphabet',
    codePages: { 'windows-1253': 4, 'iso-8859-7': 5 },
    languages: ['ατοενιρσπκμηυςλίάόέδγήωχύθφώβξζψϊΐϋ'],
  },
  { kind: 'alphabet', codePages: { 'windows-1255': 4 }, languages: ['יוהלרתמבאשנעםדקחפכסןגטצזךףץ'] },
  {
    kind: 'alphabet',
    codePages: { 'windows-1256': 4 },
    languages: ['اليمونرتبدةعسفهكقأحجطصشخإىزضذثغئءظؤآکپگچژ'],
  },
  {
    kind: 'alphabet',
    codePages: { 'windows-874': 5 },
    languages: ['านรอก่เงม้ัยวีลดทิสตะปบคหแพขจใไื์็ชุูำโึผถซธศณษญภฟฐฉๆฝฮฤฏฎ๊ฑฒฆฬ๋ฯ'],
  },
  {
    kind: 'cjk',
    codePages: { gb18030: 2 },
    languages: [
      '的一是不了在有人我这中大为上个国以他来到时要们出会可也你对生能地和就子说年用作自后下得过发家成行方多好很没都还' +
        '法学于之经分名文本如所定同现当起面看天小主其心前开无数日理机性类别市公司号品价格量务间重新高男女北京海东电房店服',
    ],
    everyday: once(() => charactersOfRows('gbk', 0xb0, 0xd7)),
  },
  {
    kind: 'cjk',
    codePages: { big5: 3.5 },
    languages: [
      '的一是不了在有人我這中大為上個國以他來到時要們出會可也你對生能地和就子說年用作自後下得過發家成行方多好很沒都還' +
        '法學於之經分名文本如所定同現當起面看天小主其心前開無數日理機性類別市公司號品價格量務間重新高男女北台區資電房店服',
    ],
    everyday: once(() => charactersOfRows('big5', 0xa4, 0xc5, 0x40)),
  },
  {
    kind: 'cjk',
    codePages: { shift_jis: 2.5, 'euc-jp': 4.5 },
    languages: [
      'のいにたしをとてはなでるがすまかれっらんもうりこくきさだあせつけよめおどそわえみちやーンスルトイラリクッアタシドフ' +
        'ロレマプカコジテデメバグィオサブムキウニナパュョビチミセエァ日人一大年本中出国上者分名行会生時定用子田東京都市',
    ],
    everyday: once(() => charactersOfRows('euc-jp', 0xa4, 0xa5) + charactersOfRows('euc-jp', 0xb0, 0xcf)),
  },
  {
    kind: 'cjk',
    codePages: { 'euc-kr': 3 },
    languages: [
      '이다는의에을하가지고한로기를서사은도리자시수어대니아나인있일그정스으해들적게라부보전제상만주과것구장면요없성트' +
        '여용합습내동원소화국우문비마무경신위치계할세미연모되드명입개공행선관영파음름김박남울번호좋',
    ],
    everyday: once(() => charactersOfRows('euc-kr', 0xb0, 0xc8)),
  },
];
