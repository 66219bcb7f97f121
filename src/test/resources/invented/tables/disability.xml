<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification>
<ContentType>Claim Termination</ContentType><TableName>Invented – for tests</TableName>
</ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>Recoveries</TableDescription>
<AxisDef><AxisName>Month</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
<AxisDef><AxisName>Age</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
</MetaData><Values>
<Axis t="1"><Axis><Y t="27">0.1071</Y><Y t="32">0.0909</Y><Y t="37">0.0789</Y></Axis></Axis>
<Axis t="2"><Axis><Y t="27">0.1034</Y><Y t="32">0.0882</Y><Y t="37">0.0769</Y></Axis></Axis>
<Axis t="3"><Axis><Y t="27">0.1</Y><Y t="32">0.0857</Y><Y t="37">0.075</Y></Axis></Axis>
</Values></Table>
</XTbML>
