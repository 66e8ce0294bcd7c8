/** One name in Latin letters and in its bearer's own script (the same text twice where that is Latin). */
export interface Spelling {
  latin: string;
  native: string;
}

export interface Community {
  /** Share of households. */
  share: number;
  female: Spelling[];
  male: Spelling[];
  /** Most common first. */
  families: Spelling[];
  /** Share of households whose family name is built from `familyParts` instead: the long tail. */
  rareFamilies: number;
  /** One part from each list makes a rare family name. */
  familyParts: Spelling[][];
  /** Syllables that make a rare given name, or every given name where `female` and `male` hold single characters. */
  givenParts: Spelling[][];
  rareGivens: number;
  style: 'plain' | 'two-family-names' | 'feminine-family-name' | 'family-first';
}

function spellings(list: string): Spelling[] {
  return list
    .trim()
    .split(/\s+/)
    .map((item) => {
      const [latin = '', native = latin] = item.replaceAll('_', ' ').split('=');
      return { latin, native };
    });
}

const SPANISH: Community = {
  share: 0.6,
  style: 'two-family-names',
  female: spellings(`María Carmen Ana Laura Isabel Josefa Lucía Cristina Marta Dolores Francisca Antonia Elena Sara
    Paula Pilar Raquel Rosa Manuela Teresa Beatriz Nuria Julia Silvia Irene Patricia Alba Rosario Andrea Rocío Mónica
    Alicia Sonia Sandra Marina Susana Yolanda Natalia Eva Claudia Sofía Carla Noelia Verónica Inés Lorena Miriam Amparo
    María_José Ana_Belén Daniela Martina Victoria Gloria Celia Lidia Olga Aurora Esther Fuensanta Remedios Emilia Blanca
    Milagros Adriana Valeria Clara Vega Ainhoa Candela Jimena Soledad Begoña Lourdes Macarena Paloma Rebeca Tamara`),
  male: spellings(`Antonio José Manuel Francisco David Juan Javier Daniel Carlos Jesús Alejandro Miguel Rafael Pablo
    Pedro Ángel Sergio Fernando Jorge Luis Alberto Álvaro Adrián Diego Raúl Iván Rubén Enrique Óscar Ramón Vicente
    Andrés Joaquín Santiago Víctor Mario Eduardo Roberto Jaime Marcos Ignacio Hugo Alfonso Ricardo Salvador Guillermo
    José_Luis Juan_Carlos Emilio Gabriel Gonzalo Julio Martín Tomás Agustín Nicolás Félix Samuel Ismael Lucas Héctor
    Mariano Domingo Alfredo Sebastián César Felipe Rodrigo Mateo Ginés Gregorio Lorenzo Esteban Arturo Pascual Bruno`),
  families: spellings(`García Martínez López Sánchez Pérez Rodríguez González Fernández Gómez Ruiz Hernández Navarro
    Jiménez Martín Moreno Muñoz Díaz Álvarez Romero Torres Alonso Gutiérrez Domínguez Ramos Vázquez Gil Serrano Ramírez
    Molina Blanco Morales Ortega Delgado Castro Ortiz Rubio Marín Sanz Núñez Iglesias Medina Garrido Cortés Castillo
    Santos Lozano Guerrero Cano Prieto Méndez Cruz Flores Herrera Gallego Márquez León Peña Calvo Cabrera Vidal Campos
    Vega Fuentes Carrasco Reyes Caballero Nieto Aguilar Pascual Santana Herrero Montero Hidalgo Lorenzo Ibáñez Ferrer
    Durán Benítez Mora Vargas Arias Carmona Crespo Román Pastor Soto Sáez Velasco Moya Soler Parra Esteban Bravo
    Gallardo Rojas Pardo Merino Franco Espinosa Lara Izquierdo Rivas Silva Rivera Casado Arroyo Redondo Camacho Otero
    Luque Galán Montes Ríos Sierra Segura Carrillo Soriano Mendoza Robles Bernal Valero Palacios Guillén Alcaraz`),
  rareFamilies: 0.45,
  familyParts: [
    spellings(`Al Ar Bal Bar Bel Ben Ber Bor Cal Cam Car Cas Cer Cor Cues Do Es Fal Fon Fre Gal Gar Gon Gra Gui Hu Ibar
      Ja Lan Lla Lo Ma Men Mi Mon Mur Na Ol Or Pa Pe Pin Que Quin Re Ri Ro Sa Sal Se So Ta Tor Tru Ur Val Ve Vi Za Zu`),
    spellings('b c ch d g j l ll m n r s t v z br dr tr qu'),
    spellings(`ada ado al ales amo ana ano ares arte eda ejo ela ena eño era ero es eta ez ido illa illo ina ino iz ola
      ón osa uela uña`),
  ],
  rareGivens: 0.08,
  givenParts: [
    spellings('Ad Am Ar Ben Cas Cel Dam El Em Eus Fab Flor Gen Her Is Leon Luc Mar Nic Ol Prim Ros Sab Teod Val Zen'),
    spellings('an ari el en eri ian ic id il in it on ori'),
  ],
};

const ARABIC: Community = {
  share: 0.14,
  style: 'plain',
  female: spellings(`Fatima=فاطمة Khadija=خديجة Aisha=عائشة Maryam=مريم Zainab=زينب Amina=أمينة Salma=سلمى Layla=ليلى
    Nadia=نادية Samira=سميرة Hanan=حنان Naima=نعيمة Malika=مليكة Karima=كريمة Latifa=لطيفة Huda=هدى Nour=نور
    Yasmin=ياسمين Iman=إيمان Siham=سهام Jamila=جميلة Rachida=رشيدة Bushra=بشرى Asma=أسماء Halima=حليمة Souad=سعاد
    Rania=رانيا Dalal=دلال Wafa=وفاء Najat=نجاة Farida=فريدة Hind=هند`),
  male: spellings(`Mohammed=محمد Ahmed=أحمد Ali=علي Youssef=يوسف Hassan=حسن Omar=عمر Mustafa=مصطفى Ibrahim=إبراهيم
    Khalid=خالد Said=سعيد Abdullah=عبدالله Rashid=رشيد Hamza=حمزة Karim=كريم Bilal=بلال Hussein=حسين Tariq=طارق
    Samir=سمير Jamal=جمال Idris=إدريس Ismail=إسماعيل Mahmoud=محمود Nabil=نبيل Hisham=هشام Adil=عادل Walid=وليد
    Yassin=ياسين Anas=أنس Faisal=فيصل Zakaria=زكريا Munir=منير Suleiman=سليمان`),
  families:
    spellings(`Haddad=حداد Mansour=منصور Alawi=علوي Khalil=خليل Saleh=صالح Idrisi=إدريسي Nasser=ناصر Amrani=عمراني
    Najjar=نجار Bennani=بناني Hamdan=حمدان Tahiri=طاهري Darwish=درويش Khoury=خوري Sabbagh=صباغ Qasim=قاسم Ziani=زياني
    Shahin=شاهين Barakat=بركات Fassi=فاسي Jaber=جابر Awad=عوض Rahmani=رحماني Yaqoubi=يعقوبي Daoudi=داودي`),
  rareFamilies: 0.7,
  familyParts: [
    spellings('Ba=ب Bou=بو Da=د Fa=ف Gha=غ Ha=ح Ja=ج Ka=ك Kha=خ La=ل Ma=م Na=ن Qa=ق Ra=ر Sa=س Sha=ش Ta=ط Za=ز'),
    spellings('b=ب d=د f=ف h=ح j=ج k=ك l=ل m=م n=ن r=ر s=س z=ز'),
    spellings('b=ب d=د f=ف l=ل m=م n=ن r=ر sh=ش t=ت z=ز'),
    spellings('ani=اني awi=اوي i=ي oun=ون ouri=وري ali=الي ini=يني'),
  ],
  rareGivens: 0,
  givenParts: [],
};

const EAST_SLAVIC: Community = {
  share: 0.1,
  style: 'feminine-family-name',
  female: spellings(`Elena=Елена Olga=Ольга Natalia=Наталья Anna=Анна Tatiana=Татьяна Irina=Ирина Svetlana=Светлана
    Maria=Мария Yulia=Юлия Ekaterina=Екатерина Oksana=Оксана Lyudmila=Людмила Galina=Галина Anastasia=Анастасия
    Marina=Марина Daria=Дарья Viktoria=Виктория Nadezhda=Надежда Valentina=Валентина Ksenia=Ксения Polina=Полина
    Larisa=Лариса Vera=Вера Alina=Алина Zoya=Зоя Tamara=Тамара`),
  male: spellings(`Aleksandr=Александр Sergei=Сергей Dmitri=Дмитрий Andrei=Андрей Vladimir=Владимир Aleksei=Алексей
    Ivan=Иван Mikhail=Михаил Nikolai=Николай Yuri=Юрий Igor=Игорь Oleg=Олег Viktor=Виктор Pavel=Павел Maksim=Максим
    Evgeni=Евгений Roman=Роман Denis=Денис Anton=Антон Bogdan=Богдан Taras=Тарас Boris=Борис Kirill=Кирилл
    Vasili=Василий Grigori=Григорий Fyodor=Фёдор`),
  families: spellings(`Ivanov=Иванов Shevchenko=Шевченко Smirnov=Смирнов Kovalenko=Коваленко Kuznetsov=Кузнецов
    Bondarenko=Бондаренко Popov=Попов Melnik=Мельник Petrov=Петров Tkachenko=Ткаченко Sokolov=Соколов Volkov=Волков
    Kravchuk=Кравчук Morozov=Морозов Novikov=Новиков Lebedev=Лебедев Kozlov=Козлов Zhukov=Жуков Orlov=Орлов`),
  rareFamilies: 0.75,
  familyParts: [
    spellings(`Ba=Ба Be=Бе Vo=Во Ga=Га Gri=Гри Do=До Du=Ду Zhu=Жу Za=За Ka=Ка Ko=Ко Kru=Кру Le=Ле Ma=Ма Mi=Ми Ne=Не
      Po=По Pro=Про Ru=Ру Sa=Са Sta=Ста Ti=Ти Fe=Фе Kho=Хо Che=Че Sha=Ша`),
    spellings('b=б v=в d=д z=з k=к l=л m=м n=н r=р s=с t=т sh=ш'),
    spellings('ak=ак an=ан ar=ар el=ел ik=ик il=ил och=оч or=ор ush=уш'),
    spellings('ov=ов in=ин enko=енко uk=ук'),
  ],
  rareGivens: 0,
  givenParts: [],
};

const BRITISH: Community = {
  share: 0.09,
  style: 'plain',
  female: spellings(`Margaret Susan Elizabeth Sarah Patricia Mary Catherine Jennifer Emma Linda Helen Rebecca Christine
    Deborah Karen Victoria Barbara Jessica Emily Charlotte Alison Dorothy Hannah Joanne Amanda Olivia Judith Fiona Ruth`),
  male: spellings(`John David Michael James Robert William Peter Richard Thomas Paul Andrew Christopher Stephen Daniel
    Anthony Edward Matthew Joseph Charles Kenneth Benjamin Nicholas Timothy George Ian Graham Keith Oliver Harry Colin`),
  families:
    spellings(`Smith Jones Taylor Brown Williams Wilson Johnson Davies Robinson Wright Thompson Evans Walker White
    Roberts Green Hall Wood Jackson Clarke O'Brien Murphy MacDonald Hughes Edwards Turner Cooper Harris Ward Baker`),
  rareFamilies: 0.65,
  familyParts: [
    spellings(`Ash Black Brad Brook Bur Cald Chad Craw Dun East Fair Farn Gold Hart Haw Hol Kings Lang Lock Mar Mid New
      Nor Oak Pem Rad Red Roth Shel Stan Stock Thorn Under Wake West Whit Win Yard`),
    spellings(
      'bridge brook bury by combe cott dale den field ford ham hurst ington land ley more shaw ston well wick worth',
    ),
  ],
  rareGivens: 0,
  givenParts: [],
};

const CHINESE_GIVEN =
  spellings(`wei=伟 fang=芳 min=敏 jing=静 li=丽 qiang=强 lei=磊 jun=军 yang=洋 yong=勇 yan=艳 jie=杰
  juan=娟 tao=涛 ming=明 chao=超 xiu=秀 xia=霞 ping=平 gang=刚 hua=华 wen=文 hui=辉 ling=玲 jian=建 guo=国 hong=红 xin=欣
  yu=宇 hao=浩 ting=婷 xue=雪 lin=琳 bo=波 bin=斌 mei=梅 peng=鹏 kai=凯 dan=丹 zhi=志`);

const CHINESE: Community = {
  share: 0.04,
  style: 'family-first',
  female: CHINESE_GIVEN,
  male: CHINESE_GIVEN,
  families:
    spellings(`Wang=王 Li=李 Zhang=张 Liu=刘 Chen=陈 Yang=杨 Huang=黄 Zhao=赵 Wu=吴 Zhou=周 Xu=徐 Sun=孙 Ma=马 Zhu=朱
    Hu=胡 Guo=郭 He=何 Lin=林 Gao=高 Luo=罗 Zheng=郑 Liang=梁 Xie=谢 Song=宋 Tang=唐 Han=韩 Feng=冯 Deng=邓 Cao=曹 Ye=叶`),
  rareFamilies: 0,
  familyParts: [],
  rareGivens: 0.8,
  givenParts: [CHINESE_GIVEN, CHINESE_GIVEN],
};

const KOREAN_GIVEN =
  spellings(`min=민 ji=지 seo=서 hyun=현 jun=준 woo=우 young=영 soo=수 eun=은 jin=진 ho=호 yeon=연 sung=성
  hee=희 jae=재 won=원 hye=혜 dong=동 mi=미 sang=상`);

const KOREAN: Community = {
  share: 0.005,
  style: 'family-first',
  female: KOREAN_GIVEN,
  male: KOREAN_GIVEN,
  families: spellings(
    'Kim=김 Lee=이 Park=박 Choi=최 Jung=정 Kang=강 Cho=조 Yoon=윤 Jang=장 Lim=임 Han=한 Shin=신 Kwon=권',
  ),
  rareFamilies: 0,
  familyParts: [],
  rareGivens: 1,
  givenParts: [KOREAN_GIVEN, KOREAN_GIVEN],
};

const INDIAN: Community = {
  share: 0.02,
  style: 'plain',
  female: spellings(`Priya=प्रिया Sunita=सुनीता Anita=अनीता Pooja=पूजा Lakshmi=लक्ष्मी Kavita=कविता Neha=नेहा Rekha=रेखा
    Gita=गीता Asha=आशा Divya=दिव्या Mina=मीना Radha=राधा Sita=सीता Anjali=अंजलि Shanti=शांति`),
  male: spellings(`Rahul=राहुल Amit=अमित Rajesh=राजेश Sanjay=संजय Vijay=विजय Suresh=सुरेश Anil=अनिल Deepak=दीपक Ravi=रवि
    Arjun=अर्जुन Manoj=मनोज Vikram=विक्रम Ashok=अशोक Mohan=मोहन Prakash=प्रकाश Gopal=गोपाल`),
  families: spellings(`Singh=सिंह Kumar=कुमार Sharma=शर्मा Patel=पटेल Gupta=गुप्ता Yadav=यादव Verma=वर्मा Joshi=जोशी
    Mishra=मिश्रा Mehta=मेहता Kapoor=कपूर Chauhan=चौहान Desai=देसाई Tiwari=तिवारी`),
  rareFamilies: 0.5,
  familyParts: [
    spellings('Ba=बा Cha=चा De=दे Go=गो Ja=जा Ka=का Ma=मा Na=ना Pa=पा Ra=रा Sa=सा Ti=ति Va=वा'),
    spellings('d=द g=ग l=ल m=म n=न r=र t=त'),
    spellings('kar=कर wal=वाल pande=पांडे nath=नाथ das=दास puri=पुरी'),
  ],
  rareGivens: 0,
  givenParts: [],
};

const HEBREW: Community = {
  share: 0.005,
  style: 'plain',
  female: spellings(`Noa=נועה Tamar=תמר Yael=יעל Sarah=שרה Rachel=רחל Miriam=מרים Shira=שירה Michal=מיכל Esther=אסתר
    Rivka=רבקה Dana=דנה Leah=לאה`),
  male: spellings(`David=דוד Yosef=יוסף Moshe=משה Avraham=אברהם Daniel=דניאל Yaakov=יעקב Ariel=אריאל Eitan=איתן
    Shlomo=שלמה Noam=נועם Amir=אמיר Gideon=גדעון`),
  families: spellings(`Cohen=כהן Levi=לוי Mizrahi=מזרחי Peretz=פרץ Biton=ביטון Friedman=פרידמן Azoulay=אזולאי Katz=כץ
    Dahan=דהן Shapira=שפירא Toledano=טולדנו Barak=ברק`),
  rareFamilies: 0.5,
  familyParts: [
    spellings('Gold=גולד Rosen=רוזנ Silber=זילבר Grin=גרינ Fein=פיינ Lich=ליכ Blum=בלומ Kirsh=קירש Mandel=מנדל'),
    spellings('berg=ברג man=מן stein=שטיין feld=פלד baum=באום tal=טל'),
  ],
  rareGivens: 0,
  givenParts: [],
};

export const COMMUNITIES: readonly Community[] = [
  SPANISH,
  ARABIC,
  EAST_SLAVIC,
  BRITISH,
  CHINESE,
  INDIAN,
  KOREAN,
  HEBREW,
];
