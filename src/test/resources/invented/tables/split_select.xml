<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification>
<ContentType>Insured Lives Mortality</ContentType><TableName>Invented – for tests</TableName>
</ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>Select</TableDescription>
<AxisDef><AxisName>Age</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
<AxisDef><AxisName>Duration</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
</MetaData><Values>
<Axis t="38"><Axis><Y t="1">0.000659</Y><Y t="2">0.000817</Y></Axis></Axis>
<Axis t="39"><Axis><Y t="1">0.0007</Y><Y t="2">0.000869</Y></Axis></Axis>
<Axis t="40"><Axis><Y t="1">0.000745</Y><Y t="2">0.000927</Y></Axis></Axis>
<Axis t="41"><Axis><Y t="1">0.000794</Y><Y t="2">0.000991</Y></Axis></Axis>
<Axis t="42"><Axis><Y t="1">0.000849</Y><Y t="2">0.00106</Y></Axis></Axis>
</Values></Table>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>Select</TableDescription>
<AxisDef><AxisName>Age</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
<AxisDef><AxisName>Duration</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
</MetaData><Values>
<Axis t="43"><Axis><Y t="1">0.000908</Y><Y t="2">0.001136</Y></Axis></Axis>
<Axis t="44"><Axis><Y t="1">0.000974</Y><Y t="2">0.00122</Y></Axis></Axis>
<Axis t="45"><Axis><Y t="1">0.001046</Y><Y t="2">0.001312</Y></Axis></Axis>
<Axis t="46"><Axis><Y t="1">0.001125</Y><Y t="2">0.001413</Y></Axis></Axis>
<Axis t="47"><Axis><Y t="1">0.001211</Y><Y t="2">0.001525</Y></Axis></Axis>
</Values></Table>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>Ultimate</TableDescription>
<AxisDef><AxisName>Age</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
</MetaData><Values>
<Axis><Y t="30">0.00073</Y><Y t="31">0.000763</Y><Y t="32">0.000798</Y><Y t="33">0.000837</Y><Y t="34">0.00088</Y><Y t="35">0.000927</Y><Y t="36">0.000979</Y><Y t="37">0.001036</Y><Y t="38">0.001098</Y><Y t="39">0.001167</Y><Y t="40">0.001242</Y><Y t="41">0.001324</Y><Y t="42">0.001415</Y><Y t="43">0.001514</Y><Y t="44">0.001623</Y><Y t="45">0.001743</Y><Y t="46">0.001875</Y><Y t="47">0.002019</Y><Y t="48">0.002178</Y><Y t="49">0.002352</Y><Y t="50">0.002544</Y><Y t="51">0.002754</Y><Y t="52">0.002984</Y><Y t="53">0.003238</Y><Y t="54">0.003516</Y><Y t="55">0.003821</Y><Y t="56">0.004156</Y><Y t="57">0.004524</Y><Y t="58">0.004929</Y><Y t="59">0.005372</Y><Y t="60">0.00586</Y><Y t="61">0.006395</Y><Y t="62">0.006982</Y><Y t="63">0.007627</Y><Y t="64">0.008336</Y><Y t="65">0.009113</Y><Y t="66">0.009967</Y><Y t="67">0.010905</Y><Y t="68">0.011934</Y><Y t="69">0.013065</Y><Y t="70">0.014306</Y><Y t="71">0.015668</Y><Y t="72">0.017165</Y><Y t="73">0.018808</Y><Y t="74">0.020612</Y><Y t="75">0.022592</Y><Y t="76">0.024767</Y><Y t="77">0.027155</Y><Y t="78">0.029777</Y><Y t="79">0.032656</Y><Y t="80">0.035817</Y><Y t="81">0.039288</Y><Y t="82">0.043099</Y><Y t="83">0.047284</Y><Y t="84">0.051879</Y><Y t="85">0.056923</Y><Y t="86">0.062463</Y><Y t="87">0.068545</Y><Y t="88">0.075223</Y><Y t="89">0.082556</Y><Y t="90">0.090607</Y><Y t="91">0.099447</Y><Y t="92">0.109154</Y><Y t="93">0.119812</Y><Y t="94">0.131514</Y><Y t="95">0.144363</Y><Y t="96">0.158472</Y><Y t="97">0.173963</Y><Y t="98">0.190972</Y><Y t="99">0.209648</Y><Y t="100">0.230154</Y><Y t="101">0.25267</Y><Y t="102">0.277393</Y><Y t="103">0.304538</Y><Y t="104">0.334344</Y><Y t="105">0.36707</Y><Y t="106">0.403004</Y><Y t="107">0.442459</Y><Y t="108">0.485781</Y><Y t="109">0.533348</Y><Y t="110">0.585577</Y><Y t="111">0.642925</Y><Y t="112">0.705892</Y><Y t="113">0.77503</Y><Y t="114">0.850944</Y><Y t="115">0.934297</Y><Y t="116">1.0</Y><Y t="117">1.0</Y><Y t="118">1.0</Y><Y t="119">1.0</Y><Y t="120">1.0</Y></Axis>
</Values></Table>
</XTbML>
