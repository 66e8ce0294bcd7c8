/**
 * Each group is the full forms of a given name, a colon, and its short and pet forms. Groups end at a semicolon or a
 * line's end. Forms that are merely the start of the full name ("Chris") are found without being listed.
 */
export const NICKNAME_LIST = `
aaron:ron ronnie;abigail:abby abbie gail nabby;abraham:abe bram;adelaide adeline adele:addie ada della heidi;agatha agnes:aggie nessa nessie
albert:al bert bertie;alberta:bertie allie;alexander:al alex alec sandy xander lex;alexandra alexandria:alex sandra sandy lexi allie sasha
alfred:al alf alfie fred freddie;alice alicia alison allison:ali allie ally elsie lisa;amanda:mandy manda;amelia:amy millie mel emily mia
andrew:andy drew;andrea:andi andy drea;angela angelina angelica:angie lina;ann anne anna:annie nan nancy nanny;anthony antony:tony ant
antoinette antonia:toni nettie netta;arabella:bella belle;archibald:archie;arnold:arnie;arthur:art artie;augustus augustine:gus austin augie
augusta:gussie;barbara:barb barbie babs bobbie;barnabas:barney;bartholomew:bart bat barty;beatrice beatrix:bea trixie trix;belinda:linda belle lindy
benjamin:ben benny benji;benedict:ben bennie;bernard:bernie barney;bernadette:bernie;bertha:bertie birdie;bradley bradford:brad;bridget:biddy bridie bree
calvin:cal vin;camilla camille:cammie millie;caroline carolyn:carol carrie caddie lynn callie;cassandra:cass cassie sandy sandra
catherine katherine kathryn katharine kathleen cathleen:kate katie kathy cathy kit kitty kay kat cat trina;cecilia:celia cissy cece
charles:charlie chuck chas chaz chip;charlotte:lottie lotta charlie;chester:chet;christina christine kristina kristine:chris chrissy tina kris christy
christopher:chris kit topher kris;christian:chris kit;clarissa:clara cissy;clifford clifton:cliff;constance:connie;conrad:con connie
cordelia:delia cordy;cornelius:con neil connie;cornelia:nelly neely connie;cynthia:cindy;daniel:dan danny;danielle daniela:dani;david:dave davy davey
deborah debra:deb debbie debby;delilah:lila dell;dennis:denny;dolores:lola dolly dee;dominic:dom nick;donald:don donnie;dorothy dorothea:dot dottie dolly dora thea
douglas:doug;ebenezer:eben eb;edith:edie;edmund:ed eddie ned ted;edward:ed eddie eddy ned ted teddy;edwin edgar:ed eddie;edwina:winnie
eleanor elinor:ellie nell nellie nora ella;elijah elias:eli lige;elizabeth elisabeth:liz lizzie beth betty betsy bess bessie eliza libby lisa elsie liza
ellen helen helena:nell nellie lena ellie;emily emma emmeline:em emmy millie;emmanuel emanuel:manny manu;ernest:ernie;esther hester:essie hetty
eugene:gene;eugenia:genie jenny;euphemia:effie;evelyn evangeline:eve evie;ezekiel:zeke;ferdinand:ferdie fred;florence:flo flossie flora florrie
frances:fran fanny frankie frannie;francis franklin:frank frankie fran;frederick frederic:fred freddie freddy fritz rick;frederica:freddie rickie
gabriel:gabe gabby;gabrielle gabriella gabriela:gabby gabi ella;genevieve:jenny eve ginny;geoffrey jeffrey:jeff geoff;george:georgie;georgina georgia:georgie gina
gerald gerard:gerry jerry;geraldine:gerry jerry dina;gertrude:gertie trudy;gilbert:gil bert;gregory:greg;gwendolyn:gwen wendy;hannah:nan annie
harold:hal harry;harriet:hattie;henrietta:etta hetty hattie nettie;henry:hank harry hal;herbert:herb bert;hezekiah:hez kiah;howard:howie;hubert:hugh bert
ignatius:iggy nate;irene:rena renie;isaac:ike zack;isabel isabella isabelle:bella belle izzy ibby isa;isidore:izzy;jacob:jake jay;jacqueline:jackie
james:jim jimmy jamie jem;jane janet:jenny janie jan jessie;jean jeanette:jeannie nettie;jennifer:jen jenny jennie;jeremiah jeremy jerome:jerry jem
jessica:jess jessie;joan joanna johanna:jo joanie hannah;john:jack johnny jock;jonathan:jon jonny nathan;joseph:joe joey jo;josephine:jo josie posy fina
joshua:josh;judith:judy jude;julia juliet:julie jules;kenneth:ken kenny;kimberly:kim;laurence lawrence:larry laurie;laura lauren:laurie lori
lavinia:vinnie vina;leonard:len lenny leo;leonora lenora:nora;leopold:leo;leslie lester:les;letitia:letty tish;lillian:lily lil;lorraine:lori
louis lewis:lou louie;louise louisa:lou lulu lois;lucinda lucille:lucy cindy lu;lucas:luke;madeline madeleine magdalena magdalene:maddie lena magda maud madge
malcolm:mal mac;margaret margarita marguerite:maggie meg peg peggy marge margie madge daisy greta rita maisie;marjorie:marge margie;martha:marty mattie patty patsy
martin:marty;mary:molly polly mae mamie may mitzi minnie;matilda mathilda:tilly mattie tilda maud;matthew matthias:matt matty;maurice:mo morrie
maximilian maxwell:max;megan:meg;melanie melissa melinda:mel missy lissa mindy linda;michael:mike mick mickey mikey;michelle:shelly mickey
mildred millicent:millie;minerva:minnie;miranda:mandy randy mira;mitchell:mitch;montgomery:monty;moses:mo moe;natalie natalia:nat tasha
nathaniel nathan:nat nate;nicholas nicolas:nick nicky nico claus;nicole:nicky nikki cole;norman:norm;obadiah:obie;oliver:ollie;olivia:liv livvy ollie
oswald:ozzie;pamela:pam;patricia:pat patty patsy trish tricia;patrick:pat paddy rick;paula pauline:polly;penelope:penny;percival:percy;peter:pete
philip phillip:phil pip;philippa:pippa;priscilla:cilla prissy;prudence:prue;rachel:rae shelly;randolph randall:randy;raymond:ray;rebecca:becky becca reba
regina:gina reggie;reginald:reg reggie rex;richard:dick rick ricky rich richie;robert:bob bobby rob robbie robin bert;roberta:bobbie robbie bertie
roderick rodney:rod roddy;roger:rodge hodge;ronald:ron ronnie;rosalind rosemary rosalie rosanna:rose rosie roz;roxanne:roxie;rudolph:rudy dolph;russell:russ rusty
samantha:sam sammy;samuel:sam sammy;sarah sara:sally sadie;sebastian:seb bastian;sidney sydney:sid;silas simon simeon:si;solomon:sol solly;sophia:sophie
stanley:stan;stephanie:steph stevie;stephen steven:steve stevie;stuart stewart:stu;susan susanna susannah suzanne:sue susie suzy sukey;sylvester:sly syl vester
tabitha:tabby;tamara:tammy;terence terrence:terry;teresa theresa:tess tessa tessie terry tracy;thaddeus:thad tad;theodore:ted teddy theo;theodora:dora thea
thomas:tom tommy;timothy:tim timmy;tobias:toby;valerie valentine:val;vanessa:nessa;veronica:ronnie vera nicky;victor:vic;victoria:vicky vicki tori
vincent:vince vinny;virginia:ginny ginger;vivian:viv;wallace walter:wally walt;wesley:wes;wilfred:wilf fred will;wilhelmina:minnie mina billie wilma
william:bill billy will willie willy liam;winifred:winnie freda;zachary zachariah:zach zack zak
jose:pepe chepe pepito;josefa josefina:pepa pepita fina;francisco:paco pancho curro chico kiko;francisca:paca paquita chica;jesus:chucho chuy chus
ignacio:nacho;guillermo:memo guille;eduardo:lalo edu dudu;enrique:quique kike;manuel:manolo manu lolo;antonio:tono toni toninho;alberto roberto humberto:beto
alejandro:ale alex jandro;alfonso:poncho fonso;fernando:nando fer;gregorio:goyo;luis:lucho;ramon:moncho;salvador:chava;sergio:checo;vicente:chente;rafael:rafa
santiago:santi chago;joaquin:ximo quino;gonzalo:chalo;ernesto:neto;guadalupe:lupe lupita;concepcion:concha conchita;rosario:charo chayo;mercedes:meche merche
isabel:chabela chavela;graciela:chela;consuelo:chelo;socorro:coco;maria:mari maruja marita;inmaculada:inma;montserrat:montse;pilar:pili;refugio:cuca
giuseppe:beppe peppe pino;giovanni:gianni nanni;luigi:gigi gino;salvatore:toto turi;vincenzo lorenzo:enzo;domenico:mimmo;francesco:franco checco
johannes johann:hans hannes jan;wolfgang:wolf;friedrich:fritz;heinrich:heinz heiner;josef:sepp;margarete:grete gretel;ursula:uschi;nikolaus:klaus
aleksandr alexander aleksandra oleksandr:sasha sanya shura;aleksey alexei:alyosha lyosha;anastasia:nastya;anna:anya;boris:borya;dmitry dmitri:dima mitya
ekaterina yekaterina kateryna:katya;elena yelena olena:lena;evgeny yevgeny evgenia:zhenya;ivan:vanya;irina:ira;konstantin:kostya;maria mariya:masha
mikhail:misha;nadezhda:nadya;natalia natalya:natasha;nikolai nikolay:kolya;olga:olya;pavel:pasha;pyotr petr:petya;sergei sergey:seryozha;svetlana:sveta
tatiana tatyana:tanya;vladimir volodymyr:vova volodya;vyacheslav:slava;yuri yury:yura;lyudmila:lyuda mila;daria darya:dasha;sofia sofya:sonya;grigory:grisha
katarzyna:kasia;malgorzata:gosia;joanna:asia;jakub:kuba;barbara:basia;wojciech:wojtek;konstantinos:kostas;georgios:giorgos;dimitrios:mitsos;panagiotis:takis panos
mohamed muhammad mohammed mohammad:mo md mohd muhd hamada mehmet mamadou;ibrahim:ibro ibo brahim;mustafa:musti;abdullah:abdo abdi;fatima:fatma fati fatou
yosef:yossi;avraham:avi;yitzhak:itzik;yaakov:kobi;binyamin:beni;moshe:moishe;mordechai:moti;shoshana:shoshi;rivka:riki
`;

/** One name as different languages have it. People are registered under either form when they cross a border. */
export const TRANSLATED_NAMES = `
john juan jean joao giovanni johann ivan;joseph jose giuseppe yusuf youssef yosef iosif;peter pedro pierre pietro pyotr boutros;paul pablo paolo pavel
james jacques jaime giacomo;william guillermo guillaume wilhelm;george jorge giorgio georgios;michael miguel michel mikhail mykhailo;charles carlos carlo karl
henry enrique henri heinrich;stephen esteban etienne stefan;mary maria marie maryam miriam;elizabeth isabel;helen elena olena;eugene yevgeny yevhen
abraham ibrahim;david daoud dawud;moses musa moshe;solomon suleiman shlomo;jacob yaqub yaakov;nicholas nikolai mykola;alexander alejandro oleksandr iskandar
`;
