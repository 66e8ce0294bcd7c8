/**
 * Common Chinese surnames: the characters, then how each is spelt in Mandarin, Cantonese, Hokkien, Korean or
 * Vietnamese. Spellings between two slashes belong to one language, and are taken for one another.
 */
const SURNAMES = `
王 wang wong ong heng/vuong;李 li lee lei ly/lee yi rhee rhie ri i;张張 zhang chang cheung cheong teo teoh tiong/jang chang/truong
刘劉 liu lau lao lew low liew lou/yu yoo ryu/luu;陈陳 chen chan tan chin/jin/tran;杨楊 yang yeung yeo yong young/duong
黄黃 huang wong hwang ng ooi wee ung/hoang huynh;赵趙 zhao chao chiu chew/cho jo joe/trieu;吴吳 wu ng goh woo/oh o/ngo
周 zhou chou chow chau chew/ju joo chu;徐 xu hsu tsui chui chee/seo suh so/tu;孙孫 sun suen soon/son sohn/ton;马馬 ma mah beh
朱 zhu chu choo/ju joo;胡 hu woo wu oh/ho;郭 guo kuo kwok kwek quek/gwak kwak/quach;何 he ho hoh/ha;高 gao kao ko koh/go ko koh/cao
林 lin lam lim lum/im lim yim rim;罗羅 luo lo law loh/na ra la;郑鄭 zheng cheng tay teh/jeong jung chung cheong chong/trinh
梁 liang leung leong neo/yang ryang/luong;谢謝 xie hsieh tse chia cheah/ta;宋 song sung soong/tong;唐 tang tong/duong
许許 xu hsu hui koh khoo/heo huh hur/hua;韩韓 han hon hahn;冯馮 feng fung fong/phung;邓鄧 deng teng tang/dang;曹 cao tsao tso/jo cho
彭 peng pang phang;曾 zeng tseng tsang;萧蕭肖 xiao hsiao siu seow;田 tian tien tin/jeon;董 dong tung;袁 yuan yuen;潘 pan poon pun phua/ban/phan
蒋蔣 jiang chiang cheung;蔡 cai tsai choi choy chua/chae;余 yu yue yee;杜 du tu to toh/do;叶葉 ye yeh yip ip yap/diep;程 cheng ching
苏蘇 su so soh/to;魏 wei ngai;吕呂 lu lui/yeo ryeo;丁 ding ting/jeong jung chung/dinh;任 ren jen yam/im lim yim;沈 shen shum sum/sim shim
姚 yao yiu;卢盧 lu lo loo/no noh roh ro;姜 jiang chiang keung/kang gang;崔 cui tsui/choi choe chwe;钟鍾 zhong chung;谭譚 tan tam/dam
陆陸 lu luk/yuk;汪 wang wong;范 fan/pham;金 jin kam/kim gim;石 shi shih shek/seok suk;廖 liao liu liew;夏 xia hsia ha;方 fang fong/bang pang
白 bai pai pak/baek paik back baik;邹鄒 zou tsou chow;熊 xiong hsiung hung;秦 qin chin;邱丘 qiu chiu yau khoo;江 jiang chiang kong
尹 yin wan/yun yoon youn;薛 xue hsueh sit/seol sul;雷 lei lui louie;侯 hou hau;龙龍 long lung;黎 li lai/le;洪 hong hung ang;赖賴 lai
莫 mo mok/mac;武 wu/vu vo;阮 ruan yuen/nguyen;朴 piao/park pak bak bahk;申 shen/shin sin/than;辛 xin/shin sin;权權 quan/kwon gwon kweon
安 an on/an ahn;柳 liu/ryu yu yoo ryoo you;全 quan/jeon jun chun chon;文 wen man/mun moon;裴 pei/bae pae/bui;南 nam nan;河 he/ha
成 cheng shing/seong sung song;车車 che/cha;禹 yu/woo u;具 ju/koo ku gu goo;闵閔 min;严嚴 yan yim/eom um uhm;元 yuan/won;千 qian/cheon chun
孔 kong kung hung/gong kong;玄 xuan/hyun hyeon;咸 xian/ham hahm;卞边邊 bian/byun byeon pyon;池 chi/ji chi jee;康 kang hong/kang gang
俞兪 yu/yoo yu;单單 shan;区區 ou au;解 xie;仇 qiu;查 zha cha;乐樂 yue le lok;欧歐 ou au;关關 guan kwan kuan;伍 wu ng;麦麥 mai mak;庄莊 zhuang chuang chong`;

/** How characters are read in Japanese names, the commonest reading first. */
const JAPANESE = `
佐sa 藤to,fuji,do 鈴suzu 木ki,gi 高taka,ko 髙taka 橋hashi,bashi 田ta,da 中naka 伊i 渡wata 辺nabe,be 邊nabe 邉nabe 山yama 本moto,hon 村mura 小ko,o
林hayashi,bayashi 加ka 吉yoshi,kichi 口guchi,kuchi 松matsu 井i 上ue,kami,noue 清shi,kiyo 水mizu 斎sai 斉sai 齋sai 崎saki,zaki 﨑saki,zaki 森mori 池ike 阿a 部be
下shita,shimo 島shima,jima 嶋shima,jima 石ishi 川kawa,gawa 前mae 岡oka 長naga,ha 谷tani,ya,se 後go 近kon,chika 遠en 青ao 坂saka 福fuku 太ta,o 西nishi 金kane,kana
子ko 原hara,wara,bara 野no 三mi,sabu 浦ura 竹take 内uchi 和wa,kazu 柴shiba 酒saka 工ku 横yoko 宮miya 安an,yasu 大o,dai,hiro 丸maru 今ima 河kawa,ko 武take,mu
杉sugi 増masu 平hira,hei,pei 塚tsuka,zuka 千chi 葉ba,ha 久ku,hisa 保bo,ho,yasu 岩iwa 桜sakura 櫻sakura 菊kiku 地chi 尾o 新ara,shin,nii 菅suga,kan 市ichi 古furu
北kita 南minami 東higashi,azuma 沢sawa,zawa 澤sawa,zawa 浜hama 濱hama 黒kuro 白shira,shiro 赤aka 秋aki 永naga,ei 関seki 堀hori 荒ara 服hatto 星hoshi 熊kuma
片kata 広hiro 廣hiro 瀬se 江e 戸to,do 矢ya 飯ii 望mochi 月tsuki,zuki 須su 土tsuchi,do 屋ya 樋hi 岸kishi 辻tsuji 成nari 富tomi 五go,i 根ne 沼numa 畑hata 倉kura
神kami,kan 宇u 多ta,da 浅asa 早haya,sa 奥oku 篠shino 植ue 栗kuri 伏fushi 越koshi 馬ma,ba 場ba 日hi 比hi 嘉ka 城shiro,jo 一ichi,kazu 二ji,ni 郎ro 朗ro 次ji,tsugu
健ken,take 翔sho,to,kakeru 蓮ren 陽yo,haru,hi 悠yu,haru 真ma,shin,makoto 樹ki,itsuki,ju 湊minato 蒼ao,so 颯so,hayate 斗to 人to,hito 介suke 輔suke 也ya 哉ya 雄o,yu
夫o 男o 彦hiko 之yuki,no 幸yuki,sachi,ko 行yuki 明aki,akira,mei 昭aki,akira 博hiro,hiroshi 浩hiro,hiroshi,ko 弘hiro,hiroshi 裕yu,hiro 宏hiro,hiroshi 正masa,sho,tadashi
雅masa 隆taka,takashi,ryu 孝taka,takashi,ko 貴taka,ki 直nao 秀hide,shu 英hide,ei 義yoshi 良yoshi,ryo,ra 信nobu,shin 俊toshi,shun 敏toshi 康yasu,ko 達tatsu 哲tetsu 拓taku
誠makoto,sei 茂shigeru,shige 実mi,minoru 勇isamu,yu 進susumu 修osamu,shu 豊yutaka,toyo 勝katsu,masaru 学manabu 剛tsuyoshi,go 亮ryo 涼ryo,suzu 輝ki,teru 海kai,mi,umi
空sora 陸riku 春haru 晴haru 朝asa 律ritsu 碧ao,aoi 美mi 花hana,ka 華ka,hana 香ka,kaori 菜na 奈na 愛ai,a,mana 結yu,yui 衣i,e 葵aoi,ki 凛rin 凜rin 咲saki,sa 莉ri 里ri,sato
理ri 恵e,megumi,kei 優yu 由yu 友tomo,yu 智tomo,chi,satoshi 紀ki,nori 希ki,nozomi 代yo 洋yo,hiro 京kyo 節setsu 順jun 純jun 麻ma,asa 彩aya,sa 綾aya 沙sa 紗sa 芽me 心koko,shin
音ne,on,oto 乃no 穂ho 夏natsu,ka 雪yuki 光mitsu,hikaru,ko 文fumi,bun 詩uta,shi 杏an 紬tsumugi 澪mio 楓kaede 未mi 央o 生o,ki,sei 治ji,haru 司ji,tsukasa,shi 志shi 史shi,fumi`;

const MAX_JAPANESE_READINGS = 8;

const surnameReadings = new Map<string, string[]>();
export const SURNAME_SPELLINGS: string[][] = [];
for (const entry of SURNAMES.trim().split(/[;\n]/)) {
  const characters = entry.slice(0, entry.indexOf(' '));
  const languages = entry
    .slice(characters.length + 1)
    .split('/')
    .map((spellings) => spellings.split(' '));
  SURNAME_SPELLINGS.push(...languages);
  for (const character of characters) surnameReadings.set(character, [...new Set(languages.flat())]);
}

const japaneseReadings = new Map(
  JAPANESE.trim()
    .split(/\s+/)
    .map((entry) => [entry.charAt(0), entry.slice(1).split(',')]),
);

/** The Latin spellings of a one-character surname, Mandarin first. */
export function spellingsOfSurname(character: string): string[] {
  return surnameReadings.get(character) ?? [];
}

/** The likeliest Japanese readings of a word; none if it has a character that Japanese names seldom use. */
export function readAsJapanese(word: string): string[] {
  let readings = [{ text: '', rarity: 0 }];
  for (const character of word.replace(/(.)々/gu, '$1$1').replace(/[ノの之ヶケ](?=.)/gu, '')) {
    const options = japaneseReadings.get(character) ?? [];
    readings = readings
      .flatMap(({ text, rarity }) => options.map((option, rank) => ({ text: text + option, rarity: rarity + rank })))
      .sort((a, b) => a.rarity - b.rarity)
      .slice(0, MAX_JAPANESE_READINGS);
  }
  return readings.map(({ text }) => text);
}
